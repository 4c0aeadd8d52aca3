package org.cochain.internal.precond.smoother;

import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** Jacobi's method. One sweep needs damping only as a smoother. */
public record Jacobi(int sweeps) implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    return sweeps == 1 ? Preconditioners.jacobi(context.operator()) : smoother(context);
  }

  @Override
  public Smoother smoother(SetupContext context) {
    SystemOperator a = context.operator();
    return Sequence.repeated(Chebyshev.damped(a, Preconditioners.jacobi(a)), sweeps);
  }
}
