package org.cochain.internal.precond;

import java.util.Arrays;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.SparseMatrix;

/**
 * The unknowns that essential conditions fix, marked by positive numbers. A function of a subspace
 * that would move one of them is fixed too.
 */
public record FixedUnknowns(double[] marks) {
  /** The rows that have a diagonal and no couplings. */
  public static FixedUnknowns of(SparseMatrix a) {
    boolean[] isUncoupled = a.uncoupledRows();
    double[] marks = new double[isUncoupled.length];
    Arrays.setAll(marks, row -> isUncoupled[row] && a.diagonal()[row] != 0 ? 1 : 0);
    return new FixedUnknowns(marks);
  }

  /** The rows without couplings, which on a coarse level are empty. */
  public static FixedUnknowns uncoupled(SparseMatrix a) {
    boolean[] isUncoupled = a.uncoupledRows();
    double[] marks = new double[isUncoupled.length];
    Arrays.setAll(marks, row -> isUncoupled[row] ? 1 : 0);
    return new FixedUnknowns(marks);
  }

  /** Collective. The columns of P that have an entry in a fixed row. */
  public FixedUnknowns columnsOf(SparseMatrix p) {
    Csr rows = p.local();
    double[] columns = new double[p.columns().size()];
    for (int row = 0; row < marks.length; row++) {
      if (marks[row] > 0) {
        for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
          columns[rows.column()[k]] += Math.abs(rows.value()[k]);
        }
      }
    }
    return new FixedUnknowns(p.columns().sum(columns).values());
  }

  /** Collective. P with these columns emptied. */
  public SparseMatrix removeFrom(SparseMatrix p) {
    if (!p.range().communicator().any(Arrays.stream(marks).anyMatch(mark -> mark > 0))) {
      return p;
    }
    double[] extended = p.columns().extend(marks);
    return p.mapAndDropZeros((row, column, value) -> extended[column] > 0 ? 0 : value);
  }
}
