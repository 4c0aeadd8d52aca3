package org.cochain.internal.precond.multilevel.amg;

import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** Finds the couplings along which smooth error varies slowly (Ruge and Stueben, 1987). */
final class Strength {
  /**
   * A row whose couplings outweigh less than this share of its diagonal is left to the smoother.
   */
  private static final double LEAST_COUPLING = 0.1;

  private Strength() {}

  /**
   * Row i holds the points that i strongly depends on, with positive weights such that smooth error
   * has e_i = sum of w_ij e_j. Weak negative couplings are shared out among the strong ones, and
   * positive ones join the diagonal, so a row of A that sums to zero has weights that sum to one.
   */
  static SparseMatrix of(SparseMatrix a, double threshold) {
    return a.thinned((row, strong) -> addRow(a.local(), row, threshold, strong));
  }

  private static void addRow(Csr a, int row, double threshold, CsrBuilder strong) {
    int from = a.start()[row];
    int to = a.start()[row + 1];
    double[] value = a.value();
    double strongest = 0;
    double negative = 0;
    double positive = 0;
    for (int k = from; k < to; k++) {
      if (value[k] < 0) {
        negative += value[k];
        strongest = value[k] < strongest ? value[k] : strongest;
      } else {
        positive += value[k];
      }
    }
    if (-negative <= LEAST_COUPLING * positive) {
      return;
    }
    double cut = threshold * strongest;
    double strongSum = 0;
    for (int k = from; k < to; k++) {
      strongSum += value[k] <= cut ? value[k] : 0;
    }
    double scale = -negative / positive / strongSum;
    for (int k = from; k < to; k++) {
      if (value[k] <= cut) {
        strong.add(a.column()[k], scale * value[k]);
      }
    }
  }
}
