package org.cochain.internal.precond.smoother;

import org.cochain.internal.krylov.Spectrum;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.TensorForm;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** The exact inverse of each component's diagonal block, for a matrix in Kronecker form. */
public record BlockJacobi() implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    return form(context).inverseOfComponents();
  }

  @Override
  public Smoother smoother(SetupContext context) {
    Preconditioner b = build(context);
    Spectrum spectrum = new Spectrum(0, form(context).componentBound());
    return Chebyshev.smoothing(
        context.operator(), b, spectrum, 1, "damped " + b.describe().label());
  }

  private static TensorForm form(SetupContext context) {
    return context.operator().tensorForm().orElseThrow(() -> context.refusal("%s is for splines"));
  }
}
