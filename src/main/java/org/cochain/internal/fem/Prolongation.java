package org.cochain.internal.fem;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.cochain.internal.fem.element.LowestElement;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.refine.Embedding;
import org.cochain.internal.mesh.refine.Lineage;
import org.jspecify.annotations.Nullable;

/**
 * Carries functions from a mesh to a finer one, or to the same one on other ranks: each fine
 * unknown is its functional applied to the coarse function. So prolongations commute with the
 * derivatives, also on pyramids, whose spaces are not nested.
 */
public final class Prolongation {
  private final Lineage lineage;
  private final int degree;
  private final Layout coarseCells;
  private final Long2ObjectOpenHashMap<Parent> foreign;
  private final Map<Embedding, double[][]> tables = new HashMap<>();
  private final Function<Embedding, double[][]> table;
  private final Numbering columns;
  private final CsrBuilder matrix;

  /** Consecutive unknowns mostly have the same parent. */
  private @Nullable Parent latest;

  private long latestNumber;

  private Prolongation(Lineage lineage, int degree) {
    this.lineage = lineage;
    this.degree = degree;
    coarseCells = lineage.coarse().cellLayout();
    foreign = foreignParents(lineage, degree);
    table = embedding -> LowestElement.prolongation(embedding, degree);
    columns = new Numbering(lineage.coarse().entities(degree).layout());
    int rows = lineage.fine().entities(degree).layout().localSize();
    matrix = new CsrBuilder(rows, 2L * rows);
  }

  /** A coarse cell's unknowns by their global numbers, and the signs with which it sees them. */
  private record Parent(long[] unknowns, int[] signs) {
    static Parent of(DistributedMesh mesh, int degree, int cell) {
      Entities entities = mesh.entities(degree);
      int slots = mesh.cells().shape(cell).slots(degree);
      Parent parent = new Parent(new long[slots], new int[slots]);
      for (int slot = 0; slot < slots; slot++) {
        parent.unknowns[slot] = entities.halo().globalOf(entities.of(cell, slot));
        parent.signs[slot] = mesh.piece().sign(cell, degree, slot);
      }
      return parent;
    }
  }

  /** Collective. The matrix from the coarse forms of a degree to the fine ones. */
  public static SparseMatrix of(Lineage lineage, int degree) {
    Entities unknowns = lineage.fine().entities(degree);
    Prolongation rows = new Prolongation(lineage, degree);
    unknowns.forEachOwned((unknown, cell, slot) -> rows.addRow(cell, slot));
    return SparseMatrix.of(unknowns.layout(), rows.columns, rows.matrix.build());
  }

  private void addRow(int cell, int slot) {
    Parent parent = parent(lineage.parents()[cell]);
    double[] row = tables.computeIfAbsent(lineage.embeddings()[cell], table)[slot];
    int sign = lineage.fine().piece().sign(cell, degree, slot);
    for (int j = 0; j < row.length; j++) {
      if (row[j] != 0) {
        matrix.add(columns.localOf(parent.unknowns[j]), sign * parent.signs[j] * row[j]);
      }
    }
    matrix.endRow();
  }

  private Parent parent(long number) {
    if (latest == null || number != latestNumber) {
      latestNumber = number;
      latest =
          coarseCells.owns(number)
              ? Parent.of(lineage.coarse(), degree, (int) (number - coarseCells.first()))
              : foreign.get(number);
    }
    return latest;
  }

  private static Long2ObjectOpenHashMap<Parent> foreignParents(Lineage lineage, int degree) {
    Layout cells = lineage.coarse().cellLayout();
    long[] numbers =
        LongOpenHashSet.toSet(
                Arrays.stream(lineage.parents()).filter(number -> !cells.owns(number)))
            .toLongArray();
    Long2ObjectOpenHashMap<Parent> parents = new Long2ObjectOpenHashMap<>();
    new IndexScatter(cells, numbers)
        .fetch(
            (cell, out) -> {
              Parent parent = Parent.of(lineage.coarse(), degree, cell);
              out.putLongs(parent.unknowns).putInts(parent.signs);
            },
            (place, in) -> parents.put(numbers[place], new Parent(in.nextLongs(), in.nextInts())));
    return parents;
  }
}
