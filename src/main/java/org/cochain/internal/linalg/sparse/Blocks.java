package org.cochain.internal.linalg.sparse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.Vector;

/** Several layouts as one, in which each rank's indices run through its share of each in turn. */
public final class Blocks {
  private final List<Layout> parts;
  private final Layout whole;
  private final int[] start;

  /** Collective. */
  public Blocks(List<Layout> parts) {
    this.parts = List.copyOf(parts);
    whole =
        Layout.ofLocalSize(
            parts.get(0).communicator(), parts.stream().mapToLong(Layout::localSize).sum());
    start = new int[parts.size() + 1];
    for (int block = 0; block < parts.size(); block++) {
      start[block + 1] = start[block] + parts.get(block).localSize();
    }
  }

  public Layout whole() {
    return whole;
  }

  public int count() {
    return parts.size();
  }

  public Layout part(int block) {
    return parts.get(block);
  }

  /** Where a block begins among this rank's indices. */
  public int start(int block) {
    return start[block];
  }

  /** The block of one of this rank's indices. */
  public int blockOf(int index) {
    return Indices.next(0, count(), block -> index < start[block + 1]);
  }

  /** Copies one block of x. */
  public void read(int block, Vector x, Vector part) {
    System.arraycopy(x.values(), start[block], part.values(), 0, part.values().length);
  }

  /** Returns one block of x in a new vector. */
  public Vector read(int block, Vector x) {
    Vector part = Vector.zeros(part(block));
    read(block, x, part);
    return part;
  }

  /** Adds a multiple of {@code part} to one block of x. */
  public void add(int block, double factor, Vector part, Vector x) {
    double[] from = part.values();
    double[] to = x.values();
    for (int i = 0, first = start[block]; i < from.length; i++) {
      to[first + i] += factor * from[i];
    }
  }

  /** x with each block times a factor of its own. */
  public Vector scaled(Vector x, IntToDoubleFunction factor) {
    Vector product = Vector.zeros(whole);
    for (int block = 0; block < count(); block++) {
      add(block, factor.applyAsDouble(block), read(block, x), product);
    }
    return product;
  }

  public Vector join(List<Vector> vectors) {
    Vector x = Vector.zeros(whole);
    for (int block = 0; block < count(); block++) {
      add(block, 1, vectors.get(block), x);
    }
    return x;
  }

  /** Collective. The matrix with these rows of blocks. */
  public SparseMatrix assemble(List<List<SparseMatrix>> blocks) {
    Numbering columns = new Numbering(whole);
    CsrBuilder rows =
        new CsrBuilder(
            whole.localSize(),
            blocks.stream()
                .flatMap(List::stream)
                .mapToLong(block -> block.local().entries())
                .sum());
    for (List<SparseMatrix> blockRow : blocks) {
      int[][] renumbered = new int[count()][];
      Arrays.setAll(
          renumbered,
          block ->
              Arrays.stream(indicesOf(block, blockRow.get(block).columns()))
                  .mapToInt(columns::localOf)
                  .toArray());
      for (int row = 0; row < blockRow.get(0).local().rows(); row++) {
        for (int block = 0; block < count(); block++) {
          Csr entries = blockRow.get(block).local();
          for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
            rows.add(renumbered[block][entries.column()[k]], entries.value()[k]);
          }
        }
        rows.endRow();
      }
    }
    return SparseMatrix.of(whole, columns, rows.build());
  }

  /** Collective. The index in the whole of each local number of a block's halo. */
  public long[] indicesOf(int block, Halo halo) {
    double[] global = new double[halo.size()];
    Arrays.setAll(global, i -> (double) (whole.first() + start[block] + i));
    halo.update(global);
    return Arrays.stream(global).mapToLong(index -> (long) index).toArray();
  }
}
