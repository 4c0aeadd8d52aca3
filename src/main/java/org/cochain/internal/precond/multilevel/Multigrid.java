package org.cochain.internal.precond.multilevel;

import java.util.Set;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.precond.smoother.Hybrid;
import org.jspecify.annotations.Nullable;

/**
 * Multigrid and BPX on nested spaces of any form degree, from refinement or from the user.
 *
 * @param coarse the solver on the coarsest space, or null to choose one by its size
 * @param largeCoarse what is chosen where that space is too large for a direct solve
 * @param byGeneration whether each generation of bisections is a level, or each halving of the
 *     cells
 */
public record Multigrid(
    Cycle cycle, Recipe smoother, @Nullable Recipe coarse, Recipe largeCoarse, boolean byGeneration)
    implements Recipe {
  /**
   * Up to three sweeps save as much time as they take, and make the count less sensitive to the
   * mesh. Only for nodal potentials is one as good.
   */
  public static final Recipe SMOOTHER =
      new Hybrid(new GaussSeidel.Settings(3, 2), new GaussSeidel.Settings(1, 1), 1);

  private static final int MOST_COARSE_STEPS = 6;

  @Override
  public Preconditioner build(SetupContext context) {
    long size = context.matrix().range().globalSize();
    DiscreteSpace.Nested nested =
        context
            .space()
            .nested(byGeneration)
            .orElseThrow(
                () ->
                    context.refusal(
                        "%s needs coarser spaces: give prolongations for these unknowns, or use"
                            + " auto"));
    if (nested.stages().isEmpty() && size > DirectSolve.SMALL) {
      context
          .setup()
          .warnings()
          .add(
              "the mesh has no coarser levels, so "
                  + context.asker().word()
                  + " is only its solver for the coarsest; start from a coarser mesh and refine"
                  + " it");
    }
    return build(context, nested);
  }

  /** The further steps on the coarsest level together see at most a third of the finest's rows. */
  Preconditioner build(SetupContext context, DiscreteSpace.Nested nested) {
    long finest = context.layout().globalSize();
    CoarsestSolver coarsest =
        CoarsestSolver.of(
            coarse,
            largeCoarse,
            size -> (int) Math.min(MOST_COARSE_STEPS, 1 + finest / (3 * size)));
    return new Multilevel(
            cycle.label(), new NestedCoarsening(nested), smoother, coarsest, cycle, Set.of())
        .build(cycle.label(), context.inner(context.operator(), context.space()));
  }
}
