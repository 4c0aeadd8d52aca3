package org.cochain.internal.precond.smoother;

import java.util.List;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * Hiptmair's smoother (SIAM J. Numer. Anal. 36, 1998) for edge and face unknowns. A point smoother
 * hardly moves the kernel of the stiffness term, so that is smoothed in its potentials, on D'AD. On
 * nodal unknowns it is the point smoother.
 *
 * @param onNodalPotentials takes the place of the point smoother on the potentials of edges
 */
public record Hybrid(Recipe point, Recipe onNodalPotentials, int sweeps) implements SmootherRecipe {
  /** S + D S D', as a term of an additive method. */
  public record Additive(Recipe point) implements Recipe {
    @Override
    public Preconditioner build(SetupContext context) {
      Preconditioner sweep = point.build(context.inner(context.matrix()));
      return context.space().degree() == 0
          ? sweep
          : Preconditioners.described(
              Preconditioners.sum(List.of(sweep, onPotentials(context, point))), describe(sweep));
    }
  }

  public Hybrid(Recipe point) {
    this(point, point, 1);
  }

  @Override
  public Smoother smoother(SetupContext context) {
    Smoother sweep = point.smoother(context.inner(context.matrix()));
    int degree = context.space().degree();
    Recipe potentials = degree == 1 ? onNodalPotentials : point;
    return Sequence.repeated(
        degree == 0 ? sweep : multiplicative(context, sweep, potentials::smoother), sweeps);
  }

  /** Collective. S on A, and then D B D', for a B that contracts on D'AD. */
  public static Smoother multiplicative(SetupContext context, Smoother sweep, Recipe potentials) {
    Preconditioner inner = onPotentials(context, potentials);
    Description solver = inner.describe();
    // A point smoother on the potentials goes without saying.
    return new Sequence(
        List.of(sweep, Richardson.trusted(inner, context.operator())),
        solver.parts().isEmpty()
            ? describe(sweep)
            : Description.of(sweep.describe().label(), solver.as("potentials")));
  }

  private static Preconditioner onPotentials(SetupContext context, Recipe solver) {
    StoredMatrix.Restriction potentials =
        context.matrix().restrictedTo(context.space().lastDerivative());
    return Preconditioners.inSubspace(
        potentials.prolongation(), solver.build(context.inner(potentials.matrix())));
  }

  private static Description describe(Preconditioner sweep) {
    return Description.of("hybrid " + sweep.describe().label());
  }
}
