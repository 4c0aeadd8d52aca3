package org.cochain.internal.precond;

import java.util.List;
import org.cochain.internal.linalg.Vector;

/**
 * A correction between a smoother and its transpose. This is positive definite for any positive
 * semidefinite correction, however that is scaled.
 */
final class SmoothedCorrection extends Overwriting {
  private final Smoother smoother;
  private final Preconditioner correction;
  private final Vector residual;

  SmoothedCorrection(Smoother smoother, Preconditioner correction) {
    super(smoother.range());
    this.smoother = smoother;
    this.correction = correction;
    residual = Vector.zeros(smoother.range());
  }

  @Override
  public void apply(Vector b, Vector x) {
    smoother.presmooth(b, x, residual);
    correction.addTo(residual, x);
    smoother.postsmooth(b, x);
  }

  @Override
  public List<Preconditioner> parts() {
    return List.of(smoother, correction);
  }

  @Override
  public long rankBound() {
    return smoother.rankBound() + correction.rankBound();
  }

  @Override
  public Description describe() {
    return Description.of("symmetric product", smoother.describe(), correction.describe());
  }
}
