package org.cochain;

import java.util.stream.IntStream;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.solver.GivenRows;

/** An immutable sparse matrix of which each rank holds a range of rows. Indices count from 0. */
public final class Matrix {
  /** Is shown the entries of a matrix. */
  @FunctionalInterface
  public interface EntryVisitor {
    /** Takes the row's number among this rank's, and the global column. */
    void visit(int localRow, long column, double value);
  }

  final SparseMatrix entries;

  Matrix(SparseMatrix entries) {
    this.entries = entries;
  }

  /**
   * Collective. Copies this rank's rows, which follow those of the lower ranks. Repeated entries
   * add up.
   *
   * @param columns the number of columns
   * @param start row i holds the entries from {@code start[i]} up to {@code start[i + 1]}
   * @param column the global column of each entry
   */
  public static Matrix ofRows(
      Ranks ranks, long columns, int[] start, long[] column, double[] value) {
    return new Matrix(GivenRows.toMatrix(ranks.communicator, columns, start, column, value));
  }

  /** Collective. The same for columns that are ints. */
  public static Matrix ofRows(
      Ranks ranks, long columns, int[] start, int[] column, double[] value) {
    return ofRows(ranks, columns, start, IntStream.of(column).asLongStream().toArray(), value);
  }

  /** Returns the number of rows on all ranks. */
  public long rows() {
    return entries.range().globalSize();
  }

  /** Returns the number of this rank's rows. */
  public int localRows() {
    return entries.range().localSize();
  }

  /** Returns the global index of this rank's first row. */
  public long firstRow() {
    return entries.range().first();
  }

  /** Shows this rank's entries, row by row. */
  public void forEachEntry(EntryVisitor visitor) {
    Csr local = entries.local();
    for (int row = 0; row < local.rows(); row++) {
      for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
        visitor.visit(row, entries.columns().globalOf(local.column()[k]), local.value()[k]);
      }
    }
  }

  /** Collective. Returns this rank's entries of A x for a square matrix, given its entries of x. */
  public double[] times(double[] x) {
    return entries.times(GivenRows.toVector(entries.domain(), x)).values();
  }
}
