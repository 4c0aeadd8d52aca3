package org.cochain.internal.precond.hodge;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.SymmetricMatrix;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.Scheme;
import org.jspecify.annotations.Nullable;

/**
 * H = A + B'U B, which adds to A the other half of the Hodge Laplacian, so that methods for the
 * Laplacian apply (Lu, Auxiliary iterative schemes for the discrete operators on de Rham complex).
 * It is kept as A + F F', since the product has rows of hundreds of entries. All is collective.
 *
 * <p>With the incoming derivative D, the stiffness term drops out of B = D'A, and H = A (I + D U
 * B). So u = w + D U B w solves A u = f with the residual that w has in H w = f, and the paper's
 * mass solve is not needed. Where beta is zero, a row of B is that of D'M instead. It then only
 * fixes the gauge, and takes no part in the recovery.
 */
public final class HodgeLaplacian implements SystemOperator, Scheme.Augmented {
  /** Below this share of its terms, a potential's row of D'A would be mostly rounding error. */
  private static final double LEAST_ENERGY = 3e-14;

  private final StoredMatrix a;
  private final Penalty penalty;
  private final SparseMatrix factor;
  private final Transfer transfer;
  private final Vector potentials;

  /** D times the root of U, without the columns that fix a gauge. */
  private final SparseMatrix recovery;

  private final boolean fixesGauge;
  private @Nullable StoredMatrix entries;

  /**
   * The choice of B and U.
   *
   * @param mass is asked for only if it is needed
   * @param takesMassAlone whether B is D'M in all rows, as an eigenproblem needs
   */
  public record Penalty(Supplier<SparseMatrix> mass, boolean takesMassAlone, Weighting weighting) {
    /** That of a coarser level, with the Galerkin mass matrix. */
    Penalty restrictedTo(SparseMatrix p, Weighting coarse) {
      return new Penalty(
          () -> MatrixProducts.galerkin(new SymmetricMatrix(mass.get()).half(), p),
          takesMassAlone,
          coarse);
    }
  }

  public HodgeLaplacian(StoredMatrix a, SparseMatrix derivative, Penalty penalty) {
    this.a = a;
    this.penalty = penalty;
    FixedUnknowns fixed = a.status().notFree();
    SparseMatrix free = fixed.freeColumnsOf(derivative);
    double[] isCarried =
        penalty.takesMassAlone ? new double[free.domain().localSize()] : aboveNoise(a, free);
    SparseMatrix carried = Matrices.scaledColumns(free, isCarried);
    SparseMatrix gauge = new FixedUnknowns(isCarried).removeFrom(free);
    fixesGauge = gauge.countEntries() > 0;
    UnaryOperator<SparseMatrix> timesMass =
        columns ->
            MatrixProducts.of(penalty.mass.get(), columns)
                .mapAndDropZeros((row, column, value) -> fixed.marks()[row] > 0 ? 0 : value);
    SparseMatrix coupling = MatrixProducts.of(a.sparse(), carried);
    if (fixesGauge) {
      coupling = Matrices.sum(List.of(coupling, timesMass.apply(gauge)));
    }
    UnaryOperator<SparseMatrix> timesRoot =
        penalty.weighting.root(a.sparse(), coupling, () -> timesMass.apply(free));
    factor = timesRoot.apply(coupling);
    recovery = timesRoot.apply(carried);
    transfer = Transfer.of(factor);
    potentials = Vector.zeros(factor.domain());
  }

  private static double[] aboveNoise(StoredMatrix a, SparseMatrix derivative) {
    double[] energy = MatrixProducts.galerkinDiagonal(a.sparse(), derivative);
    double[] noise =
        derivative.columnSums(
            (row, column, sign) ->
                Math.max(2 * a.noise()[row], LEAST_ENERGY * a.sparse().diagonal()[row]));
    return IntStream.range(0, energy.length)
        .mapToDouble(i -> energy[i] > noise[i] ? 1 : 0)
        .toArray();
  }

  @Override
  public Layout range() {
    return a.range();
  }

  @Override
  public void apply(Vector x, Vector y) {
    a.packed().apply(x, y);
    addPenalty(x, y);
  }

  private void addPenalty(Vector x, Vector y) {
    potentials.setZero();
    transfer.restrictAdd(1, x, potentials);
    transfer.prolongAdd(1, potentials, y);
  }

  @Override
  public LinearOperator penaltyOn(@Nullable LinearOperator other) {
    return LinearOperator.of(
        range(),
        (x, y) -> {
          if (other == null) {
            y.setZero();
          } else {
            other.apply(x, y);
          }
          addPenalty(x, y);
        });
  }

  @Override
  public Vector recover(Vector w) {
    potentials.setZero();
    transfer.restrictAdd(1, w, potentials);
    Vector u = recovery.times(potentials);
    u.add(1, w);
    return u;
  }

  @Override
  public LinearOperator afterRecovery(LinearOperator original) {
    return new LinearOperator() {
      @Override
      public Layout range() {
        return original.range();
      }

      @Override
      public void apply(Vector w, Vector y) {
        original.apply(recover(w), y);
      }

      @Override
      public void residual(Vector b, Vector w, Vector r) {
        original.residual(b, recover(w), r);
      }
    };
  }

  /** Whether A has a kernel, so that H may have one too. */
  public boolean fixesGauge() {
    return fixesGauge;
  }

  @Override
  public RowStatus status() {
    return a.status();
  }

  @Override
  public long storedEntries() {
    return a.storedEntries();
  }

  @Override
  public Optional<Smoother> gaussSeidel(int sweeps) {
    return Optional.of(new HodgeSweeps(this, sweeps));
  }

  /** They are multiplied out when first asked for, and then kept. */
  @Override
  public Optional<StoredMatrix> entries() {
    if (entries == null) {
      entries = assembled();
    }
    return Optional.of(entries);
  }

  /** H with its entries, which are not kept. */
  public StoredMatrix assembled() {
    return StoredMatrix.of(
            Matrices.sum(List.of(a.sparse(), MatrixProducts.of(factor, factor.transpose()))))
        .fixing(a.status().fixed());
  }

  @Override
  public double[] diagonal() {
    double[] diagonal = a.sparse().diagonal().clone();
    Csr rows = factor.local();
    for (int row = 0; row < diagonal.length; row++) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        diagonal[row] += rows.value()[k] * rows.value()[k];
      }
    }
    return diagonal;
  }

  StoredMatrix matrix() {
    return a;
  }

  Penalty penalty() {
    return penalty;
  }

  SparseMatrix factor() {
    return factor;
  }
}
