package org.cochain.internal.precond.compose;

import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** B = I. */
public record Identity() implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    return Preconditioners.identity(context.layout());
  }
}
