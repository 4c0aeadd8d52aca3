package org.cochain.internal.precond.multilevel.amg;

import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;

/**
 * Moves small positive couplings to the diagonal, as one lumps a mass matrix. Row sums stay, and
 * the matrix only grows in the sense of energy, so what contracts for it contracts for the
 * original.
 */
final class Lumping {
  /** A coupling is small below this share of both its diagonal entries. */
  private static final double SMALL = 0.01;

  /** Fewer small couplings than this share of all do not pay for a copy. */
  private static final double WORTHWHILE = 0.15;

  private static final int SAMPLE_STRIDE = 61;

  private final Csr rows;
  private final double[] diagonal;

  private Lumping(SparseMatrix a) {
    rows = a.local();
    diagonal = a.columns().extend(a.diagonal());
  }

  /** Collective. */
  static StoredMatrix of(StoredMatrix a) {
    Lumping lumping = new Lumping(a.sparse());
    return lumping.sampleShare(a.range().communicator()) < WORTHWHILE
        ? a
        : a.replacedBy(a.sparse().thinned(lumping::addLumpedRow));
  }

  private double sampleShare(Communicator communicator) {
    long[] smallAndAll = new long[2];
    for (int row = 0; row < rows.rows(); row += SAMPLE_STRIDE) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        smallAndAll[0] += isSmall(row, k) ? 1 : 0;
      }
      smallAndAll[1] += rows.length(row);
    }
    communicator.allReduce(smallAndAll, Reduction.SUM);
    return (double) smallAndAll[0] / (double) Math.max(1, smallAndAll[1]);
  }

  private void addLumpedRow(int row, CsrBuilder kept) {
    double onDiagonal = 0;
    for (int k = rows.start()[row], end = rows.start()[row + 1]; k < end; k++) {
      if (isSmall(row, k) || rows.column()[k] == row) {
        onDiagonal += rows.value()[k];
      } else {
        kept.add(rows.column()[k], rows.value()[k]);
      }
    }
    if (onDiagonal != 0) {
      kept.add(row, onDiagonal);
    }
  }

  private boolean isSmall(int row, int k) {
    double value = rows.value()[k];
    return value >= 0
        && value < SMALL * diagonal[row]
        && value < SMALL * diagonal[rows.column()[k]];
  }
}
