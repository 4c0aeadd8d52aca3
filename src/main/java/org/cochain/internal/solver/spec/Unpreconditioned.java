package org.cochain.internal.solver.spec;

import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;

/** The choice {@code none}, which alone asks nothing of the matrix. */
public final class Unpreconditioned implements PreconditionerChoice {
  @Override
  public Preconditioner build(Target target) {
    return Preconditioners.identity(target.matrix().layout());
  }

  @Override
  public Preconditioner onSplines(SplineMatrix a) {
    return Preconditioners.identity(a.range());
  }
}
