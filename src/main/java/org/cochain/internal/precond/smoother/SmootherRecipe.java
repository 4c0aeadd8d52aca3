package org.cochain.internal.precond.smoother;

import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** The recipe of a smoother that serves unchanged as a preconditioner. */
@FunctionalInterface
public interface SmootherRecipe extends Recipe {
  @Override
  Smoother smoother(SetupContext context);

  @Override
  default Preconditioner build(SetupContext context) {
    return smoother(context);
  }
}
