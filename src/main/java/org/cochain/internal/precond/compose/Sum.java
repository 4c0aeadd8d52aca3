package org.cochain.internal.precond.compose;

import java.util.List;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** B = B_1 + B_2 + ... */
public record Sum(List<Recipe> terms) implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    return Preconditioners.sum(terms.stream().map(term -> term.build(context)).toList());
  }
}
