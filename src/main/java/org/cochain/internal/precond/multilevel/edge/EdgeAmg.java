package org.cochain.internal.precond.multilevel.edge;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.multilevel.Coarsening;
import org.cochain.internal.precond.multilevel.CoarsestSolver;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.Hybrid;
import org.cochain.internal.precond.smoother.Schwarz;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.jspecify.annotations.Nullable;

/**
 * Algebraic multigrid on edge unknowns, whose prolongations follow the matrix.
 *
 * @param coarse the solver of the coarsest level, or null for a direct one
 */
public record EdgeAmg(Method method, Cycle cycle, Recipe smoother, @Nullable Recipe coarse)
    implements Recipe {
  public static final EdgeAmg ALGEBRAIC =
      new EdgeAmg(Method.AGGREGATES, Cycle.V, new Schwarz.Settings(Schwarz.Patch.STAR), null);

  private static final String NAME = "edge AMG";
  private static final int MOST_LEVELS = 20;

  /** A gradient's energy below this share of its terms may be rounding error. */
  private static final double NEGLIGIBLE = 1e-10;

  /** Each level of aggregates adds to a V-cycle's count. Solving these two twice stops that. */
  private static final Set<Integer> REPEATED_LEVELS = Set.of(2, 3);

  /** How the coarse edges are chosen. */
  public enum Method {
    /** By refinement where the space has whole levels, and otherwise by aggregates. */
    AUTO,
    AGGREGATES,
    REFINEMENT,
    PATHS
  }

  @Override
  public Preconditioner build(SetupContext context) {
    StoredMatrix a = context.matrix();
    Method settled = settled(context);
    boolean aggregates = settled == Method.AGGREGATES;
    // Aggregates follow alpha, so the gradients, which follow beta, get an AMG of their own.
    SmootherRecipe onLevel =
        level ->
            aggregates && level.operator().equals(a)
                ? Hybrid.multiplicative(level, smoother.smoother(level), Amg.DEFAULT)
                : smoother.smoother(level);
    return new Multilevel(
            NAME,
            descending(coarsening(settled, context.space())),
            onLevel,
            // A coarsest level that is large has few couplings, so smoothing solves it.
            CoarsestSolver.of(coarse, smoother::smoother, size -> 1),
            cycle,
            aggregates ? REPEATED_LEVELS : Set.of())
        .build(
            cycle.naming(NAME + " by " + settled.name().toLowerCase(Locale.ROOT)),
            context.inner(a, context.space().derivatives()));
  }

  /** The levels that a coarsening of edges gives, each with its discrete gradient. */
  public static Coarsening descending(EdgeCoarsening edges) {
    return descending(edges, 1);
  }

  private static Coarsening descending(EdgeCoarsening edges, int levels) {
    return (fine, descent) -> {
      StoredMatrix a = fine.matrix();
      return descent
          .cache()
          .recall(
              a,
              () -> gradientEnergies(a, fine.space().lastDerivative()),
              EdgeCoarsening.Step.class,
              () ->
                  levels == MOST_LEVELS
                      ? Optional.empty()
                      : edges.coarsen(a, fine.space().lastDerivative()))
          .map(
              step ->
                  descent.step(
                      fine,
                      step.prolongation(),
                      fine.inner(
                          a.galerkin(step.prolongation()).fixingEmptyRows(),
                          List.of(step.gradient())),
                      descending(step.next(), levels + 1)));
    };
  }

  /** The diagonal shows alpha, but the prolongations depend on beta too. */
  private static double[] gradientEnergies(StoredMatrix a, SparseMatrix gradient) {
    double[] energies = MatrixProducts.galerkinDiagonal(a.sparse(), gradient);
    double[] terms = gradient.columnSums((edge, node, sign) -> a.diagonal()[edge]);
    Arrays.setAll(energies, node -> Math.max(energies[node], NEGLIGIBLE * terms[node]));
    return energies;
  }

  private Method settled(SetupContext context) {
    DiscreteSpace space = context.space();
    if (space.degree() != 1) {
      throw context.refusal(
          "%s is for edge unknowns, and needs the discrete gradient; use "
              + (space.degree() == 0 ? "amg for nodal" : "hx for face")
              + " unknowns");
    }
    if (!space.isLowestOrder()) {
      throw context.refusal("%s needs an unknown for each edge; with a given interpolation use hx");
    }
    if (method == Method.AGGREGATES || method == Method.PATHS) {
      return method;
    }
    boolean isRefined = space.nesting().hasWholeLevels();
    if (method == Method.REFINEMENT && !isRefined) {
      throw context.refusal(
          "coarsening=refinement needs a uniformly refined mesh or prolongations; use"
              + " coarsening=aggregates");
    }
    return isRefined ? Method.REFINEMENT : Method.AGGREGATES;
  }

  private static EdgeCoarsening coarsening(Method settled, DiscreteSpace space) {
    return switch (settled) {
      case PATHS -> new PathCoarsening();
      case REFINEMENT -> new RefinementCoarsening(space.nested(false).orElseThrow());
      case AUTO, AGGREGATES -> new AggregateCoarsening();
    };
  }
}
