package org.cochain.internal.precond;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** Regularises a stored matrix by a tiny multiple t of a diagonal W. */
final class DiagonalShift {
  private static final double SHIFT = 1e-11;

  /** Rounding allows the shifted system no more than about 1e-16 / t. */
  private static final double ACCURACY = 1e-3;

  /**
   * W is constant, which makes a projection onto the range the nearest, while it is within this
   * factor of a row's size.
   */
  private static final double EVENNESS = 30;

  private DiagonalShift() {}

  /** Collective. */
  static SystemOperator.Regularised of(StoredMatrix a) {
    double[] size = a.rowSizes();
    double[] ofFreeRows =
        IntStream.range(0, size.length)
            .mapToDouble(row -> a.status().isFree(row) ? size[row] : 0)
            .toArray();
    double mean = Vector.wrap(a.range(), ofFreeRows).typical();
    Arrays.setAll(
        size,
        row ->
            size[row] == 0
                ? mean
                : Math.max(size[row] / EVENNESS, Math.min(mean, size[row] * EVENNESS)));
    SparseMatrix shift = Matrices.diagonal(Vector.wrap(a.range(), size)).scaled(SHIFT);
    return new SystemOperator.Regularised(
        StoredMatrix.assembled(Matrices.sum(List.of(a.sparse(), shift))), shift, ACCURACY);
  }
}
