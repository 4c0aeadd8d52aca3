package org.cochain.internal.precond.amg;

import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.RowAccumulator;
import org.cochain.internal.linalg.SparseMatrix;

/**
 * Multipass interpolation followed by a Jacobi step, both from Stueben's introduction to algebraic
 * multigrid (2001). They are one operation: a point's row of P becomes the weighted mean of the
 * rows of the points that it strongly depends on. The passes do so for points without a row yet,
 * spreading out from the coarse points; the Jacobi step does so for all fine points at once.
 */
final class Interpolation {
  /** Longer rows make the coarse matrices denser and hardly save an iteration. */
  private static final int ROW_LENGTH = 4;

  /** The passes only seed the Jacobi step, which is no better for longer rows than this. */
  private static final int SEED_LENGTH = 2;

  private Interpolation() {}

  /** Collective. Completes an injection whose points lie within {@code distance} of all others. */
  static SparseMatrix of(SparseMatrix strong, SparseMatrix injection, int distance) {
    SparseMatrix p = injection;
    for (int pass = 0; pass < distance; pass++) {
      p = average(strong, p, p.local(), SEED_LENGTH);
    }
    return average(strong, p, injection.local(), ROW_LENGTH);
  }

  /** Replaces the rows of p at which {@code settled} has no entries. */
  private static SparseMatrix average(
      SparseMatrix strong, SparseMatrix p, Csr settled, int rowLength) {
    Numbering columns = Numbering.extending(p.columns());
    Csr known = p.extendedRows(strong.columns(), columns);
    RowAccumulator mean = new RowAccumulator(columns.size());
    CsrBuilder rows = new CsrBuilder(settled.rows(), (long) rowLength * settled.rows());
    int copied = 0;
    for (int row = 0; row < settled.rows(); row++) {
      if (settled.length(row) == 0) {
        rows.copyRows(known, copied, row);
        addMean(strong.local(), row, known, mean);
        mean.truncate(rowLength);
        mean.drainInto(rows);
        copied = row + 1;
      }
    }
    rows.copyRows(known, copied, settled.rows());
    return SparseMatrix.of(p.range(), columns, rows.build());
  }

  /** Neighbours without a row pass their weight on to those with one. */
  private static void addMean(Csr weights, int row, Csr known, RowAccumulator mean) {
    int from = weights.start()[row];
    int to = weights.start()[row + 1];
    double all = 0;
    double usable = 0;
    for (int k = from; k < to; k++) {
      all += weights.value()[k];
      usable += weights.value()[k] * Math.min(1, known.length(weights.column()[k]));
    }
    if (usable > 0) {
      double scale = all / usable;
      for (int k = from; k < to; k++) {
        mean.addRow(known, weights.column()[k], scale * weights.value()[k]);
      }
    }
  }
}
