package org.cochain.internal.solver;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Csr;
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
  private final boolean[] isEssential;
  private final SparseMatrix symmetric;

  EssentialRows(SparseMatrix original) {
    this.original = original;
    double[] marks = original.columns().extend(FixedUnknowns.of(original).marks());
    isEssential = new boolean[original.local().rows()];
    for (int row = 0; row < isEssential.length; row++) {
      isEssential[row] = marks[row] > 0;
    }
    boolean hasColumns = Arrays.stream(marks).anyMatch(mark -> mark > 0) && refersTo(marks);
    symmetric =
        original.range().communicator().any(hasColumns)
            ? original.mapAndDropZeros(
                (row, column, value) -> marks[column] > 0 && column != row ? 0 : value)
            : original;
  }

  private boolean refersTo(double[] marks) {
    Csr rows = original.local();
    for (int row = 0; row < rows.rows(); row++) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1] && !isEssential[row]; k++) {
        if (marks[rows.column()[k]] > 0 && rows.value()[k] != 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** The matrix with these rows' columns cleared. */
  SparseMatrix symmetric() {
    return symmetric;
  }

  long count() {
    return original
        .range()
        .communicator()
        .sum(IntStream.range(0, isEssential.length).filter(row -> isEssential[row]).count());
  }

  /** The fixed values, and zero elsewhere. */
  Vector values(Vector load) {
    Vector x = Vector.zeros(load.layout());
    Arrays.setAll(
        x.values(), row -> isEssential[row] ? load.values()[row] / original.diagonal()[row] : 0);
    return x;
  }

  /**
   * The load on the other unknowns, with the effect of the fixed values in it, and zero in these
   * rows.
   */
  Vector freeLoad(Vector load) {
    Vector free = load.copy();
    if (!symmetric.equals(original)) {
      original.residual(load, values(load), free);
    }
    Arrays.setAll(free.values(), row -> isEssential[row] ? 0 : free.values()[row]);
    return free;
  }
}
