package org.cochain.internal.precond;

import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The unknowns that essential conditions fix, marked by positive numbers. A function of a subspace
 * that would move one of them is fixed too.
 */
public record FixedUnknowns(double[] marks) {
  /** Collective. The columns of P that have an entry in a fixed row. */
  public FixedUnknowns columnsOf(SparseMatrix p) {
    return new FixedUnknowns(
        p.columnSums((row, column, value) -> marks[row] > 0 ? Math.abs(value) : 0));
  }

  /** Collective. P without the columns that have an entry in a fixed row. */
  public SparseMatrix freeColumnsOf(SparseMatrix p) {
    return columnsOf(p).removeFrom(p);
  }

  /** Collective. P with these columns emptied. */
  public SparseMatrix removeFrom(SparseMatrix p) {
    if (!p.range().communicator().any(Indices.any(marks.length, i -> marks[i] > 0))) {
      return p;
    }
    double[] extended = p.columns().extend(marks);
    return p.mapAndDropZeros((row, column, value) -> extended[column] > 0 ? 0 : value);
  }

  /** Collective. A square matrix with these rows and columns emptied. */
  public SparseMatrix removeFromBothSides(SparseMatrix a) {
    double[] extended = a.columns().extend(marks);
    return a.mapAndDropZeros(
        (row, column, value) -> extended[row] + extended[column] > 0 ? 0 : value);
  }
}
