package org.cochain.internal.fem.spline;

import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Transfer;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;

/**
 * The matrix alpha D' M D + beta M of a spline space. It is applied factor by factor, which keeps
 * the kernel of D exact.
 */
public final class SplineMatrix implements LinearOperator {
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

  /** The same matrix multiplied out, for the methods that need its entries. */
  public KroneckerMatrix terms() {
    return derivative
        .transpose()
        .times(nextMass)
        .times(derivative)
        .scaled(alpha)
        .plus(space.mass().scaled(beta));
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
