package org.cochain.internal.precond.multilevel;

import java.util.Optional;
import java.util.Set;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.HigherOrder;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.AdditiveSchwarz;
import org.cochain.internal.precond.smoother.VertexPatches;
import org.jspecify.annotations.Nullable;

/**
 * Multigrid in the polynomial order, down to the lowest.
 *
 * @param halves whether each level has half the order, as a point smoother needs. Stars go straight
 *     to the lowest
 * @param coarse the method at the lowest order
 */
public record PMultigrid(Cycle cycle, Recipe smoother, boolean halves, Recipe coarse)
    implements Recipe {

  private static final String NAME = "p-multigrid";
  private static final int COARSE_STEPS = 3;

  /**
   * Additive stars take about as many iterations as multiplicative ones, in less time, and the same
   * on any partition.
   */
  public static final Recipe STARS = new VertexPatches(3);

  /**
   * A method for the lowest order, which on a higher one is the coarse solver of the default cycle.
   */
  public static PMultigrid above(Recipe method) {
    return new PMultigrid(Cycle.V, STARS, false, method);
  }

  @Override
  public Scheme scheme(SetupContext context, Scheme.@Nullable Modes modes) {
    return context.space().higherOrder().isEmpty()
        ? coarse.scheme(context, modes)
        : Recipe.super.scheme(context, modes);
  }

  @Override
  public Preconditioner build(SetupContext context) {
    HigherOrder space = context.space().higherOrder().orElse(null);
    if (space == null) {
      return coarse.build(context);
    }
    StoredMatrix a = context.matrix();
    if (space.isDiscontinuous()) {
      return new AdditiveSchwarz(
          new PrincipalBlocks(a, space.patches().interiors()), "exact in each cell");
    }
    Coarsening orders = new Orders(space.order(), halves);
    CoarsestSolver lowest = new CoarsestSolver(coarse, false, size -> COARSE_STEPS);
    return new Multilevel(NAME, orders, smoother, lowest, cycle, Set.of())
        .build(cycle.naming(orders.part(NAME, 0)), context);
  }

  /** The way down from an order. */
  private record Orders(int order, boolean halves) implements Coarsening {
    @Override
    public Optional<Step> coarsen(SetupContext fine, Descent descent) {
      return fine.space().higherOrder().map(space -> step(space, fine, descent));
    }

    private Step step(HigherOrder space, SetupContext fine, Descent descent) {
      Orders next = new Orders(halves ? (order + 1) / 2 : 1, halves);
      HigherOrder.Subspace lower = space.ofOrder(next.order);
      StoredMatrix.Restriction below = fine.matrix().restrictedTo(lower.prolongation());
      return descent.step(
          fine, below.prolongation(), fine.inner(below.matrix(), lower.space()), next);
    }

    @Override
    public String part(String method, int level) {
      return method + " at order " + order;
    }
  }
}
