package org.cochain.internal.precond.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/** Builds rows whose columns lie on several levels, as one matrix for each level that occurs. */
public final class LevelColumns {
  private record Block(Numbering columns, CsrBuilder rows) {}

  private final Layout rows;
  private final List<Layout> levels;
  private final @Nullable Block[] blocks;
  private final List<Block> started = new ArrayList<>();
  private int rowsDone;

  public LevelColumns(Layout rows, List<Layout> levels) {
    this.rows = rows;
    this.levels = levels;
    blocks = new Block[levels.size()];
  }

  /** Appends an entry to the current row, with a global column of its level. */
  public void add(int level, long column, double value) {
    Block block = block(level);
    block.rows.add(block.columns.localOf(column), value);
  }

  public void endRow() {
    rowsDone++;
    for (int i = 0; i < started.size(); i++) {
      started.get(i).rows.endRow();
    }
  }

  /** Collective. Rows that were not given are empty. */
  public Map<Integer, SparseMatrix> build() {
    while (rowsDone < rows.localSize()) {
      endRow();
    }
    long[] occurs = Stream.of(blocks).mapToLong(block -> block == null ? 0 : 1).toArray();
    rows.communicator().allReduce(occurs, Reduction.MAX);
    Map<Integer, SparseMatrix> matrices = new TreeMap<>();
    for (int level = 0; level < occurs.length; level++) {
      if (occurs[level] > 0) {
        matrices.put(level, SparseMatrix.of(rows, block(level).columns, block(level).rows.build()));
      }
    }
    return matrices;
  }

  private Block block(int level) {
    Block block = blocks[level];
    if (block == null) {
      block = new Block(new Numbering(levels.get(level)), new CsrBuilder(rows.localSize(), 0));
      for (int row = 0; row < rowsDone; row++) {
        block.rows.endRow();
      }
      blocks[level] = block;
      started.add(block);
    }
    return block;
  }
}
