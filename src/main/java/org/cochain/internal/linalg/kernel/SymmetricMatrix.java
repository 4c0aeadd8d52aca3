package org.cochain.internal.linalg.kernel;

import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.HalfRows;
import org.cochain.internal.linalg.sparse.RowAccumulator;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * A symmetric matrix stored for iterating, as A = L + D + L' + R: the strictly lower triangle L and
 * diagonal D of each rank's own block, and the couplings R to other ranks. Keeping one triangle
 * halves the memory that a product reads. W is any diagonal.
 */
public final class SymmetricMatrix implements LinearOperator {
  private final Halo halo;
  private final double[] diagonal;
  private final Triangle lower;
  private final Chunks remote;

  /** Ignores what lies above the diagonal in each rank's own block. */
  public SymmetricMatrix(SparseMatrix matrix) {
    matrix.range().requireSame(matrix.domain());
    halo = matrix.columns();
    diagonal = matrix.diagonal();
    lower = new Triangle(Chunks.belowDiagonal(matrix));
    remote = Chunks.ofGhostColumns(matrix);
  }

  @Override
  public Layout range() {
    return halo.layout();
  }

  /** The entries of D, which the caller must not change. */
  public double[] diagonal() {
    return diagonal;
  }

  /** The sum of the magnitudes in one row of R. */
  public double remoteSum(int row) {
    return remote.absoluteSum(row);
  }

  /** The memory that one pass over L and R reads. */
  public long offDiagonalBytes() {
    return lower.chunks().bytes() + remote.bytes();
  }

  /** H = L + (D + R) / 2, for which A = H + H'. */
  public HalfRows half() {
    return new HalfRows(halo, this::addHalfRow);
  }

  /**
   * Collective. The half of the sum of T A T over the axes, where T is the diagonal of the vectors'
   * parts along one.
   */
  public HalfRows weightedHalf(EdgeVectors vectors) {
    EdgeVectors ofGhosts = vectors.ofGhosts(halo);
    return new HalfRows(
        halo,
        (row, factor, sum) -> {
          lower.chunks().addWeightedRowTo(sum, row, factor, 0, vectors, vectors);
          if (diagonal[row] != 0) {
            sum.add(row, factor * diagonal[row] * vectors.square(row) / 2);
          }
          if (!remote.isEmpty(row)) {
            remote.addWeightedRowTo(sum, row, factor / 2, diagonal.length, vectors, ofGhosts);
          }
        });
  }

  private void addHalfRow(int row, double factor, RowAccumulator sum) {
    lower.chunks().addRowTo(sum, row, factor, 0);
    if (diagonal[row] != 0) {
      sum.add(row, factor * diagonal[row] / 2);
    }
    if (!remote.isEmpty(row)) {
      remote.addRowTo(sum, row, factor / 2, diagonal.length);
    }
  }

  /** Messages travel while the own block is worked on. */
  @Override
  public void apply(Vector x, Vector y) {
    halo.startUpdate(x.values());
    y.setProduct(diagonal, x);
    lower.symmetricMultiplyAdd(x.values(), y.values());
    remote.multiplyAdd(1, halo.finishUpdate(), y.values());
  }

  /** Collective. y -= R x. */
  public void subtractRemote(Vector x, Vector y) {
    halo.startUpdate(x.values());
    remote.multiplyAdd(-1, halo.finishUpdate(), y.values());
  }

  /** x = (W^-1 + L)^-1 b. */
  public void solveLower(double[] w, Vector b, Vector x) {
    x.setProduct(w, b);
    lower.substituteForward(w, x.values());
  }

  /** x = (W^-1 + L')^-1 b; b is overwritten. */
  public void solveUpper(double[] w, Vector b, Vector x) {
    lower.substituteBackward(w, b.values());
    x.setProduct(w, b);
  }

  /** x = (W^-1 + L)^-1 b and y = -L'x, in one pass over L. */
  public void sweepForward(double[] w, Vector b, Vector x, Vector y) {
    x.setProduct(w, b);
    y.setZero();
    lower.sweepForward(w, x.values(), y.values());
  }

  /** x = (W^-1 + L')^-1 (b - L x), in one pass over L; b is overwritten. */
  public void sweepBackward(double[] w, Vector b, Vector x) {
    lower.sweepBackward(w, x.values(), b.values());
    x.setProduct(w, b);
  }
}
