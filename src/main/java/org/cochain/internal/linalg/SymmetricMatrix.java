package org.cochain.internal.linalg;

/**
 * A symmetric matrix stored for iterating, as A = L + D + L' + R: the strictly lower triangle L and
 * diagonal D of each rank's own block, and the couplings R to other ranks. Keeping one triangle
 * halves the memory that a product reads. Messages travel while the own block is worked on.
 */
public final class SymmetricMatrix implements LinearOperator {
  private final Halo halo;
  private final double[] diagonal;
  private final Chunks lower;
  private final Chunks remote;

  /** Takes the matrix and its {@link SparseMatrix#symmetricHalf}. */
  public SymmetricMatrix(SparseMatrix matrix, SparseMatrix half) {
    matrix.range().requireSame(matrix.domain());
    halo = matrix.columns();
    diagonal = matrix.diagonal();
    lower = Chunks.belowDiagonal(half);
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

  /** The sum of the magnitudes in each row of R. */
  public double[] remoteRowSums() {
    double[] sums = new double[diagonal.length];
    remote.addAbsoluteRowSums(sums);
    return sums;
  }

  @Override
  public void apply(Vector x, Vector y) {
    halo.startUpdate(x.values());
    y.setProduct(diagonal, x);
    lower.symmetricMultiplyAdd(x.values(), y.values());
    remote.multiplyAdd(1, halo.finishUpdate(), y.values());
  }

  /** Collective. y -= (L + R) x. */
  public void subtractLowerAndRemote(Vector x, Vector y) {
    halo.startUpdate(x.values());
    lower.multiplyAdd(-1, x.values(), y.values());
    remote.multiplyAdd(-1, halo.finishUpdate(), y.values());
  }

  /** Collective. y -= (L' + R) x. */
  public void subtractUpperAndRemote(Vector x, Vector y) {
    halo.startUpdate(x.values());
    lower.transposeMultiplyAdd(-1, x.values(), y.values());
    remote.multiplyAdd(-1, halo.finishUpdate(), y.values());
  }

  /** x = (W^-1 + L)^-1 b, for the diagonal W. */
  public void solveLower(double[] w, Vector b, Vector x) {
    x.setProduct(w, b);
    lower.substituteForward(w, x.values());
  }

  /** x = (W^-1 + L')^-1 b, for the diagonal W; b is overwritten. */
  public void solveUpper(double[] w, Vector b, Vector x) {
    lower.substituteBackward(w, b.values());
    x.setProduct(w, b);
  }
}
