package org.cochain.internal.precond;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.EdgeVectors;
import org.cochain.internal.linalg.kernel.SymmetricMatrix;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.HalfRows;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric positive semidefinite matrix to be preconditioned, with a bound on the rounding error
 * in each row. Galerkin products cancel: where beta is zero, G'AG holds nothing but rounding error,
 * and inverting that would wreck the iteration. Only the size of the terms that were summed tells
 * such a row from a small genuine one, so that size is carried through every product.
 */
public final class StoredMatrix implements SystemOperator {
  /** A subspace's basis without the functions that would move a fixed unknown, and its P'AP. */
  public record Restriction(SparseMatrix prolongation, StoredMatrix matrix) {}

  /**
   * The error of an entry relative to its row's diagonal, where another program computed and
   * printed it: a few hundred roundings.
   */
  private static final double FOREIGN_NOISE = 1e-13;

  /**
   * The same for a matrix that was assembled here. On every cell shape, rows that should vanish
   * stay below a third of it. It cannot be larger, or genuine rows of graded meshes would be
   * dropped.
   */
  private static final double OWN_NOISE = 3e-16;

  /** Positive errors may be this much larger than the worst negative one. */
  private static final double EVIDENCE_MARGIN = 4;

  /** Negative diagonals beyond this multiple of the bound are not rounding, but indefiniteness. */
  private static final double MOST_RAISE = 1e8;

  private final SparseMatrix sparse;
  private final double[] noise;
  private final RowStatus status;
  private @Nullable Long storedEntries;

  private @Nullable SymmetricMatrix packed;

  private StoredMatrix(SparseMatrix sparse, double[] noise, RowStatus status) {
    this.status = status;
    this.sparse = sparse;
    this.noise = noise;
  }

  /** A matrix as it was read. */
  public static StoredMatrix of(SparseMatrix matrix) {
    return of(matrix, FOREIGN_NOISE);
  }

  /**
   * A matrix as it was assembled. A higher order sums more quadrature points, and so more error.
   */
  public static StoredMatrix assembled(SparseMatrix matrix, int order) {
    return of(matrix, OWN_NOISE * order * order);
  }

  /** A matrix as it was assembled at the lowest order. */
  public static StoredMatrix assembled(SparseMatrix matrix) {
    return of(matrix, OWN_NOISE);
  }

  private static StoredMatrix of(SparseMatrix matrix, double relativeNoise) {
    double[] noise = matrix.diagonal().clone();
    for (int row = 0; row < noise.length; row++) {
      noise[row] *= relativeNoise;
    }
    return new StoredMatrix(matrix, noise, RowStatus.detect(matrix));
  }

  /** A matrix with nearly the same entries, and so the same rounding errors and status. */
  public StoredMatrix replacedBy(SparseMatrix similar) {
    return new StoredMatrix(similar, noise, status);
  }

  /**
   * The matrix with a share of its diagonal added, and enough to outweigh its rounding errors. It
   * counts as exact.
   */
  public StoredMatrix shifted(double share) {
    return new StoredMatrix(
        sparse.map(
            (row, column, value) ->
                row == column && value != 0
                    ? value + share * value + EVIDENCE_MARGIN * noise[row]
                    : value),
        new double[noise.length],
        status);
  }

  /** The same matrix with more rows fixed, which must have no couplings. */
  public StoredMatrix fixing(FixedUnknowns rows) {
    return new StoredMatrix(sparse, noise, status.fixing(rows));
  }

  /** For a P'AP in which the empty columns of P are those that an essential condition holds. */
  public StoredMatrix fixingEmptyRows() {
    return fixing(status.notFree());
  }

  /** Collective. The entries for other code, which knows a fixed row by its lone diagonal entry. */
  public SparseMatrix withFixedDiagonal() {
    double size = Vector.wrap(range(), diagonal()).largest();
    Vector fill = Vector.zeros(range());
    Arrays.setAll(fill.values(), row -> status.isFixed(row) && diagonal()[row] == 0 ? size : 0);
    return fill.largest() == 0 ? sparse : Matrices.sum(List.of(sparse, Matrices.diagonal(fill)));
  }

  @Override
  public Layout range() {
    return sparse.range();
  }

  @Override
  public void apply(Vector x, Vector y) {
    packed().apply(x, y);
  }

  @Override
  public double[] diagonal() {
    return sparse.diagonal();
  }

  @Override
  public RowStatus status() {
    return status;
  }

  @Override
  public SparseMatrix exact() {
    return sparse;
  }

  /** Summed over the ranks once, since both a coarsening and the solver tree ask on each level. */
  @Override
  public long storedEntries() {
    if (storedEntries == null) {
      storedEntries = sparse.countEntries();
    }
    return storedEntries;
  }

  @Override
  public Optional<StoredMatrix> entries() {
    return Optional.of(this);
  }

  /** Other codes often clear an essential row, but not its column. */
  @Override
  public StoredMatrix withoutFixedColumns() {
    if (status.areAllFree(range().communicator())) {
      return this;
    }
    double[] isFixed = sparse.columns().extend(status.fixed().marks());
    Csr rows = sparse.local();
    if (!range()
        .communicator()
        .any(Indices.any(rows.rows(), row -> isFixed[row] == 0 && refersTo(rows, row, isFixed)))) {
      return this;
    }
    SparseMatrix cleared =
        sparse.mapAndDropZeros(
            (row, column, value) -> isFixed[column] > 0 && column != row ? 0 : value);
    return new StoredMatrix(cleared, noise, RowStatus.detect(cleared));
  }

  private static boolean refersTo(Csr a, int row, double[] marks) {
    for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
      if (marks[a.column()[k]] > 0 && a.value()[k] != 0) {
        return true;
      }
    }
    return false;
  }

  public SparseMatrix sparse() {
    return sparse;
  }

  /** Made once, and shared by the Krylov method and the smoothers. */
  @Override
  public SymmetricMatrix packed() {
    if (packed == null) {
      packed = new SymmetricMatrix(sparse);
    }
    return packed;
  }

  /** The sum of the magnitudes in each row. */
  public double[] rowSizes() {
    return IntStream.range(0, noise.length).mapToDouble(sparse.local()::absoluteSum).toArray();
  }

  /** The bound on each row's rounding error, which the caller must not change. */
  public double[] noise() {
    return noise;
  }

  /** Collective. The Galerkin matrix of a subspace, in which the functions left out are fixed. */
  public Restriction restrictedTo(SparseMatrix p) {
    FixedUnknowns fixed = status.fixed().columnsOf(p);
    SparseMatrix free = fixed.removeFrom(p);
    return new Restriction(free, galerkin(free).fixing(fixed));
  }

  /** Collective. P'AP, in which the rows that hold only rounding error are emptied, and null. */
  public StoredMatrix galerkin(SparseMatrix p) {
    return galerkin(packed().half(), noise, p);
  }

  /** Collective. The sum of (T P)' A (T P) over the axes; T holds the vectors' parts along one. */
  public StoredMatrix sumOfGalerkin(EdgeVectors vectors, SparseMatrix p) {
    return galerkin(packed().weightedHalf(vectors), vectors.timesSquares(noise), p);
  }

  private static StoredMatrix galerkin(HalfRows a, double[] noise, SparseMatrix p) {

    double[] terms = new double[p.columns().size()];
    for (int row = 0; row < noise.length; row++) {
      spread(noise[row], p.local(), row, terms);
    }
    double[] coarseNoise = p.columns().sum(terms);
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
  public static StoredMatrix withoutNoise(SparseMatrix matrix, double[] noise) {
    double[] diagonal = matrix.diagonal();
    raiseToEvidence(matrix, noise);
    double[] isKept = new double[matrix.columns().size()];
    boolean dropsRows = false;
    for (int row = 0; row < diagonal.length; row++) {
      isKept[row] = diagonal[row] > noise[row] ? 1 : 0;
      dropsRows |= isKept[row] == 0 && matrix.local().length(row) > 0;
    }
    SparseMatrix kept = matrix;
    if (matrix.range().communicator().any(dropsRows)) {
      matrix.columns().update(isKept);
      kept = matrix.mapAndDropZeros((row, column, value) -> isKept[row] * isKept[column] * value);
    }
    return new StoredMatrix(kept, noise, RowStatus.ofDiagonal(kept.diagonal()));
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
