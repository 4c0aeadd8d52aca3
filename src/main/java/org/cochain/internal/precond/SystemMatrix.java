package org.cochain.internal.precond;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Arrows;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.HalfRows;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.SymmetricMatrix;
import org.cochain.internal.linalg.Vector;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric positive semidefinite matrix to be preconditioned, with a bound on the rounding error
 * in each row. Galerkin products cancel: where beta is zero, G'AG holds nothing but rounding error,
 * and inverting that would wreck the iteration. Only the size of the terms that were summed tells
 * such a row from a small genuine one, so that size is carried through every product.
 */
public final class SystemMatrix {
  /**
   * The error of an entry relative to its row's diagonal, where another program computed and
   * printed it: a few hundred roundings.
   */
  private static final double FOREIGN_NOISE = 1e-13;

  /**
   * The same for a matrix that was assembled here. Kernels on all cell shapes show less than a
   * third of it, and graded meshes with a small beta have genuine rows not far above it.
   */
  private static final double OWN_NOISE = 3e-16;

  /** Positive errors may be this much larger than the worst negative one. */
  private static final double EVIDENCE_MARGIN = 4;

  /** More than six printed digits would explain means that the matrix is indefinite. */
  private static final double MOST_RAISE = 1e8;

  private final SparseMatrix sparse;
  private final double[] noise;

  private @Nullable SymmetricMatrix packed;

  private SystemMatrix(SparseMatrix sparse, double[] noise) {
    this.sparse = sparse;
    this.noise = noise;
  }

  /** A matrix as it was read. */
  public static SystemMatrix of(SparseMatrix matrix) {
    return of(matrix, FOREIGN_NOISE);
  }

  /**
   * A matrix as it was assembled at some order, whose rules have the more points the higher it is.
   */
  public static SystemMatrix assembled(SparseMatrix matrix, int order) {
    return of(matrix, OWN_NOISE * order * order);
  }

  /** A matrix as it was assembled at the lowest order. */
  public static SystemMatrix assembled(SparseMatrix matrix) {
    return of(matrix, OWN_NOISE);
  }

  private static SystemMatrix of(SparseMatrix matrix, double relativeNoise) {
    double[] noise = matrix.diagonal().clone();
    for (int row = 0; row < noise.length; row++) {
      noise[row] *= relativeNoise;
    }
    return new SystemMatrix(matrix, noise);
  }

  /** A matrix with nearly the same entries, and so the same rounding errors. */
  public SystemMatrix replacedBy(SparseMatrix similar) {
    return new SystemMatrix(similar, noise);
  }

  /**
   * The matrix with a share of its diagonal added, and enough to outweigh its rounding errors. It
   * counts as exact.
   */
  public SystemMatrix shifted(double share) {
    return new SystemMatrix(
        sparse.map(
            (row, column, value) ->
                row == column && value != 0
                    ? value + share * value + EVIDENCE_MARGIN * noise[row]
                    : value),
        new double[noise.length]);
  }

  /**
   * Collective. The matrix with a diagonal entry in some empty rows, since that is how the methods
   * know an essential one.
   */
  public SystemMatrix withEssentialRows(IntPredicate isEssential) {
    double size = Vector.wrap(layout(), sparse.diagonal()).largest();
    Vector fill = Vector.zeros(layout());
    Arrays.setAll(fill.values(), row -> isEssential.test(row) ? size : 0);
    return fill.largest() == 0
        ? this
        : withoutNoise(Matrices.sum(List.of(sparse, Matrices.diagonal(fill))), noise);
  }

  public Layout layout() {
    return sparse.range();
  }

  public SparseMatrix sparse() {
    return sparse;
  }

  /** The form for iterating, made once and shared by the Krylov method and the smoothers. */
  public SymmetricMatrix packed() {
    if (packed == null) {
      packed = new SymmetricMatrix(sparse);
    }
    return packed;
  }

  /** The bound on each row's rounding error, which the caller must not change. */
  public double[] noise() {
    return noise;
  }

  /** Collective. P'AP, in which the rows and columns that hold only rounding error are empty. */
  public SystemMatrix galerkin(SparseMatrix p) {
    return galerkin(packed().half(), noise, p);
  }

  /** Collective. The sum of (T P)' A (T P) over the arrows' axes T, at the cost of one product. */
  public SystemMatrix sumOfGalerkin(Arrows arrows, SparseMatrix p) {
    return galerkin(packed().weightedHalf(arrows), arrows.timesSquares(noise), p);
  }

  private static SystemMatrix galerkin(HalfRows a, double[] noise, SparseMatrix p) {

    double[] terms = new double[p.columns().size()];
    for (int row = 0; row < noise.length; row++) {
      spread(noise[row], p.local(), row, terms);
    }
    double[] coarseNoise = p.columns().sum(terms).values();
    return withoutNoise(madePositive(MatrixProducts.galerkin(a, p), coarseNoise), coarseNoise);
  }

  /**
   * An indefinite matrix may be negative on a whole subspace, as curl curl - k^2 is on gradients.
   * MINRES then needs the inverse of its negative.
   */
  private static SparseMatrix madePositive(SparseMatrix matrix, double[] noise) {
    long vote = 0;
    for (int row = 0; row < noise.length; row++) {
      vote +=
          matrix.diagonal()[row] < -noise[row] ? 1 : matrix.diagonal()[row] > noise[row] ? -2 : 0;
    }
    return matrix.range().communicator().sum(vote) > 0 ? matrix.scaled(-1) : matrix;
  }

  private static void spread(double noise, Csr p, int row, double[] coarseNoise) {
    double scaled = noise * p.absoluteSum(row);
    for (int k = p.start()[row]; k < p.start()[row + 1]; k++) {
      coarseNoise[p.column()[k]] += scaled * Math.abs(p.value()[k]);
    }
  }

  /** Collective. Empties the rows and columns whose diagonal is within their rounding error. */
  public static SystemMatrix withoutNoise(SparseMatrix matrix, double[] noise) {
    double[] diagonal = matrix.diagonal();
    raiseToEvidence(matrix, noise);
    double[] isKept = new double[matrix.columns().size()];
    boolean dropsRows = false;
    for (int row = 0; row < diagonal.length; row++) {
      isKept[row] = diagonal[row] > noise[row] ? 1 : 0;
      dropsRows |= isKept[row] == 0 && matrix.local().length(row) > 0;
    }
    if (!matrix.range().communicator().any(dropsRows)) {
      return new SystemMatrix(matrix, noise);
    }
    matrix.columns().update(isKept);
    return new SystemMatrix(
        matrix.mapAndDropZeros((row, column, value) -> isKept[row] * isKept[column] * value),
        noise);
  }

  /**
   * A negative diagonal entry is rounding error too, and shows how much there is in a matrix that
   * was printed with few digits.
   */
  private static void raiseToEvidence(SparseMatrix matrix, double[] noise) {
    double excess = 0;
    for (int row = 0; row < noise.length; row++) {
      excess =
          matrix.diagonal()[row] < -excess * noise[row]
              ? -matrix.diagonal()[row] / noise[row]
              : excess;
    }
    double factor =
        EVIDENCE_MARGIN * matrix.range().communicator().allReduce(excess, Reduction.MAX);
    if (factor > 1 && factor < MOST_RAISE) {
      Arrays.setAll(noise, row -> factor * noise[row]);
    }
  }
}
