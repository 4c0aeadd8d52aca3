package org.cochain.internal.precond.auxiliary;

import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.compose.Subspace;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** D B D', where B is built in the space of one degree less. */
public record Potentials(Recipe inner) implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    DiscreteSpace space = HiptmairXu.edgesOrFaces(context);
    return new Subspace(
            "potentials", space.lastDerivative(), space.ofDegree(space.degree() - 1), inner)
        .build(context);
  }
}
