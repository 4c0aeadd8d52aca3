package org.cochain.internal.solver;

import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.Indices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.FixedUnknowns;

/**
 * The rows of a matrix that hold only their diagonal, and so fix their unknowns. The iteration
 * works on the others, so neither the scale of these rows matters, nor whether their columns were
 * cleared. All is collective.
 */
final class EssentialRows {
  private final SparseMatrix original;
  private final int[] rows;
  private final SparseMatrix symmetric;

  EssentialRows(SparseMatrix original) {
    this.original = original;
    boolean[] isUncoupled = original.uncoupledRows();
    rows =
        Indices.where(isUncoupled.length, row -> isUncoupled[row] && original.diagonal()[row] != 0);
    symmetric = count() == 0 ? original : withoutColumns(original);
  }

  private static SparseMatrix withoutColumns(SparseMatrix a) {
    double[] marks = a.columns().extend(FixedUnknowns.of(a).marks());
    boolean hasColumns =
        Indices.any(a.local().rows(), row -> marks[row] == 0 && refersTo(a.local(), row, marks));
    return a.range().communicator().any(hasColumns)
        ? a.mapAndDropZeros((row, column, value) -> marks[column] > 0 && column != row ? 0 : value)
        : a;
  }

  private static boolean refersTo(Csr a, int row, double[] marks) {
    for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
      if (marks[a.column()[k]] > 0 && a.value()[k] != 0) {
        return true;
      }
    }
    return false;
  }

  /** The matrix with these rows' columns cleared. */
  SparseMatrix symmetric() {
    return symmetric;
  }

  long count() {
    return original.range().communicator().sum(rows.length);
  }

  /** Adds the fixed values to x, and says whether any is not zero. */
  boolean addValues(Vector load, Vector x) {
    boolean isChanged = false;
    for (int row : rows) {
      double value = load.values()[row] / original.diagonal()[row];
      x.values()[row] += value;
      isChanged |= value != 0;
    }
    return load.layout().communicator().any(isChanged);
  }

  /**
   * The load on the other unknowns, with the effect of the fixed values in it, and zero in these
   * rows.
   */
  Vector freeLoad(Vector load) {
    Vector free = load.copy();
    if (!symmetric.equals(original)) {
      Vector fixed = Vector.zeros(load.layout());
      if (addValues(load, fixed)) {
        original.residual(load, fixed, free);
      }
    }
    for (int row : rows) {
      free.values()[row] = 0;
    }
    return free;
  }
}
