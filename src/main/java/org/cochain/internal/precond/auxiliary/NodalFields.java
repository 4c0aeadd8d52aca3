package org.cochain.internal.precond.auxiliary;

import java.util.stream.IntStream;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.compose.Subspace;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.NodalInterpolation;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** The sum of Pi_c B Pi_c' over the components c of nodal vector fields. */
public record NodalFields(Recipe inner) implements Recipe {
  @Override
  public Preconditioner build(SetupContext context) {
    NodalInterpolation pi = HiptmairXu.formSpace(context).interpolation();
    DiscreteSpace nodal = context.space().ofDegree(0);
    return Preconditioners.sum(
        IntStream.range(0, pi.components())
            .mapToObj(
                axis ->
                    new Subspace(NodalInterpolation.role(axis), pi.component(axis), nodal, inner))
            .map(component -> component.build(context))
            .toList());
  }
}
