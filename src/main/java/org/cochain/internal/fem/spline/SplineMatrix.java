package org.cochain.internal.fem.spline;

import java.util.Optional;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.TensorForm;
import org.cochain.internal.precond.smoother.Sequence;
import org.cochain.internal.precond.tensor.PlaneGaussSeidel;
import org.jspecify.annotations.Nullable;

/**
 * The matrix alpha D' M D + beta M of a spline space. It is applied factor by factor, which keeps
 * the kernel of D exact.
 */
public final class SplineMatrix implements SystemOperator, TensorForm {
  /**
   * The multiple of M that regularises, as a share of alpha over the squared size of the box. The
   * basis is too ill-conditioned for a tiny one, so the solves must be accurate instead.
   */
  private static final double SHIFT = 1e-3;

  private static final double ACCURACY = 1e-7;

  private final SplineSpace space;
  private final double alpha;
  private final double beta;
  private final KroneckerMatrix derivative;
  private final KroneckerMatrix nextMass;
  private final Transfer adjoint;
  private final LinearOperator ofMass;
  private final LinearOperator ofNextMass;
  private final Vector du;
  private final Vector weighted;
  private double @Nullable [] diagonal;

  /** Collective. */
  public SplineMatrix(SplineSpace space, double alpha, double beta) {
    this.space = space;
    this.alpha = alpha;
    this.beta = beta;
    SplineSpace next = space.ofDegree(space.degree() + 1);
    derivative = next.derivativeOf(space);
    nextMass = next.mass();
    adjoint = Transfer.of(derivative.transpose().banded(), derivative.banded());
    ofMass = space.mass().scaled(beta).banded();
    ofNextMass = nextMass.banded();
    du = Vector.zeros(ofNextMass.range());
    weighted = du.copy();
  }

  public SplineSpace space() {
    return space;
  }

  public double alpha() {
    return alpha;
  }

  public double beta() {
    return beta;
  }

  @Override
  public Optional<Smoother> gaussSeidel(int sweeps) {
    return Optional.of(Sequence.repeated(new PlaneGaussSeidel(terms()), sweeps));
  }

  @Override
  public Optional<Splitting> splitting() {
    return Optional.of(new SplineSplitting(this));
  }

  @Override
  public Optional<TensorForm> tensorForm() {
    return Optional.of(this);
  }

  @Override
  public Preconditioner inverseOfComponents() {
    return space.inverseOfBlocks(alpha, beta);
  }

  /** For a k-form, each term of du sums k + 1 partial derivatives. */
  @Override
  public int componentBound() {
    return space.degree() + 1;
  }

  @Override
  public LinearOperator inverseMass() {
    return space.inverseMass().dense();
  }

  @Override
  public int degreeToDimension() {
    return (int) Math.pow(space.box().axes().get(0).degree(), space.dimension());
  }

  @Override
  public KroneckerMatrix terms() {
    return derivative
        .transpose()
        .times(nextMass)
        .times(derivative)
        .scaled(alpha)
        .plus(space.mass().scaled(beta));
  }

  @Override
  public double[] diagonal() {
    if (diagonal == null) {
      diagonal = terms().diagonal();
    }
    return diagonal;
  }

  /** The coefficients that essential conditions fix are not among the unknowns. */
  @Override
  public RowStatus status() {
    return RowStatus.allFree(range().localSize());
  }

  @Override
  public Optional<StoredMatrix> entries() {
    return Optional.empty();
  }

  @Override
  public Optional<Regularised> regularised() {
    if (beta > 0) {
      return Optional.empty();
    }
    double t = SHIFT * alpha / Math.pow(space.box().bounds().longestSide(), 2);
    return Optional.of(
        new Regularised(
            new SplineMatrix(space, alpha, t), space.mass().scaled(t).banded(), ACCURACY));
  }

  @Override
  public String kind() {
    return "splines";
  }

  @Override
  public String suitableMethods() {
    return "auto, hx, glt, components, gauss-seidel, jacobi, chebyshev";
  }

  @Override
  public Layout range() {
    return space.tensors().layout();
  }

  @Override
  public void apply(Vector x, Vector y) {
    du.setZero();
    adjoint.restrictAdd(1, x, du);
    ofNextMass.apply(du, weighted);
    ofMass.apply(x, y);
    adjoint.prolongAdd(alpha, weighted, y);
  }
}
