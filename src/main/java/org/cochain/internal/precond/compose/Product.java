package org.cochain.internal.precond.compose;

import java.util.List;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** All factors but the last smooth in turn, the last corrects, and the others smooth back. */
public record Product(List<Recipe> factors) implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    Preconditioner b = factors.get(factors.size() - 1).build(context);
    for (int k = factors.size() - 2; k >= 0; k--) {
      b = Preconditioners.smoothed(factors.get(k).smoother(context), b);
    }
    return b;
  }
}
