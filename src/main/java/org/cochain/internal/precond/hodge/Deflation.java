package org.cochain.internal.precond.hodge;

import java.util.List;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;

/**
 * P B P' with P = I - Z Z'M, for a kernel Z that is orthonormal in M. Rounding then excites nothing
 * that B would blow up, and the solution is the one that is orthogonal to Z.
 */
public final class Deflation extends Overwriting {
  private final Preconditioner inner;
  private final List<Vector> kernel;
  private final List<Vector> masses;
  private final double[] shares;
  private final Vector residual;

  /** Collective. */
  public Deflation(Preconditioner inner, List<Vector> kernel, LinearOperator mass) {
    super(inner.range());
    this.inner = inner;
    this.kernel = kernel;
    masses = kernel.stream().map(mass::times).toList();
    shares = new double[kernel.size()];
    residual = Vector.zeros(range());
  }

  @Override
  public void apply(Vector r, Vector x) {
    residual.set(r);
    remove(residual, kernel, masses);
    inner.apply(residual, x);
    remove(x, masses, kernel);
  }

  private void remove(Vector x, List<Vector> tests, List<Vector> directions) {
    x.dots(tests, shares);
    for (int j = 0; j < shares.length; j++) {
      x.add(-shares[j], directions.get(j));
    }
  }

  @Override
  public List<Preconditioner> parts() {
    return List.of(inner);
  }

  @Override
  public Description describe() {
    return Description.of(
        "deflation of " + kernel.size() + " harmonic form" + (kernel.size() == 1 ? "" : "s"),
        inner.describe());
  }
}
