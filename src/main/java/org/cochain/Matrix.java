package org.cochain;

import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.system.input.GivenRows;
import org.jspecify.annotations.Nullable;

/** An immutable sparse matrix of which each rank holds a range of rows. Indices count from 0. */
public final class Matrix {
  /** Is shown the entries of a matrix. */
  @FunctionalInterface
  public interface EntryVisitor {
    /** Takes the row's number among this rank's, and the global column. */
    void visit(int localRow, long column, double value);
  }

  private final LinearOperator map;
  private final Consumer<EntryVisitor> traversal;
  private final @Nullable SparseMatrix stored;

  private Matrix(
      LinearOperator map, Consumer<EntryVisitor> traversal, @Nullable SparseMatrix stored) {
    this.map = map;
    this.traversal = traversal;
    this.stored = stored;
  }

  Matrix(SparseMatrix entries) {
    this(entries, visitor -> traverse(entries, visitor), entries);
  }

  /** Collective. An operator as a user's preconditioner sees it. */
  static Matrix of(SystemOperator a) {
    return a.tensorForm()
        .map(form -> new Matrix(a, visitor -> form.terms().forEachEntry(visitor::visit), null))
        .orElseGet(() -> new Matrix(a.entriesFor("a custom preconditioner").withFixedDiagonal()));
  }

  SparseMatrix entries() {
    if (stored == null) {
      throw new BadInputException(
          "the matrix of splines is not stored, and cannot serve as a basis or make a system");
    }
    return stored;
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
    return map.range().globalSize();
  }

  /** Returns the number of this rank's rows. */
  public int localRows() {
    return map.range().localSize();
  }

  /** Returns the global index of this rank's first row. */
  public long firstRow() {
    return map.range().first();
  }

  /**
   * Shows this rank's entries, row by row. Those of splines are not stored, but worked out each
   * time.
   */
  public void forEachEntry(EntryVisitor visitor) {
    traversal.accept(visitor);
  }

  private static void traverse(SparseMatrix entries, EntryVisitor visitor) {
    Csr local = entries.local();
    for (int row = 0; row < local.rows(); row++) {
      for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
        visitor.visit(row, entries.columns().globalOf(local.column()[k]), local.value()[k]);
      }
    }
  }

  /** Collective. Returns this rank's entries of A x for a square matrix, given its entries of x. */
  public double[] times(double[] x) {
    return map.times(GivenRows.toVector(map.domain(), x)).values();
  }
}
