package org.cochain.internal.precond.hodge;

import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.multilevel.Coarsening;
import org.cochain.internal.precond.multilevel.CoarsestSolver;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.multilevel.Descent;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.jspecify.annotations.Nullable;

/**
 * Multigrid for the Hodge Laplacian (Lu, Algorithm 4). A and M are Galerkin products, but each
 * level has a penalty of its own, since the coarse divergence is not the fine one.
 *
 * @param coarse the solver of the coarsest level, or null to choose one by its size
 */
public record HodgeCycle(Cycle cycle, int sweeps, @Nullable Recipe coarse)
    implements AuxiliaryScheme.Inner {
  public static final HodgeCycle DEFAULT = new HodgeCycle(Cycle.V, 2, null);

  /** The degree of the polynomial in ILU(0) that solves a large coarsest level. */
  private static final int COARSE_STEPS = 8;

  @Override
  public Preconditioner build(
      HodgeLaplacian finest, SetupContext context, IntFunction<Weighting> weights) {
    if (!context.space().nesting().hasWholeLevels()) {
      throw context.refusal(
          "the "
              + cycle.label()
              + " of %s needs a uniformly refined mesh or prolongations; use ilu");
    }
    return build(finest, context, context.space().nested(false).orElseThrow(), weights);
  }

  /** Collective. On given levels. */
  public Preconditioner build(
      HodgeLaplacian finest,
      SetupContext context,
      DiscreteSpace.Nested nested,
      IntFunction<Weighting> weights) {
    CoarsestSolver coarsest =
        CoarsestSolver.of(coarse, new IncompleteCholesky.Settings(), size -> COARSE_STEPS);
    return new Multilevel(
            cycle.label(),
            new Levels(finest, 0, nested, weights),
            new GaussSeidel.Settings(sweeps),
            coarsest,
            cycle,
            Set.of())
        .build(cycle.label(), context.inner(finest));
  }

  /** The way down from level k, whose space is the finest of the nested ones. */
  private record Levels(
      HodgeLaplacian h, int k, DiscreteSpace.Nested nested, IntFunction<Weighting> weights)
      implements Coarsening {
    @Override
    public boolean isGalerkin() {
      return false;
    }

    @Override
    public Optional<Step> coarsen(SetupContext fine, Descent descent) {
      if (nested.stages().isEmpty() || h.range().globalSize() <= DirectSolve.SMALL) {
        return Optional.empty();
      }
      StoredMatrix.Restriction coarse =
          h.matrix().restrictedTo(Multilevel.gathered(nested.prolongation(), h.range()));
      SparseMatrix p = coarse.prolongation();
      DiscreteSpace.Nested rest = nested.below();
      HodgeLaplacian below =
          new HodgeLaplacian(
              coarse.matrix(),
              Multilevel.gathered(rest.derivative(), p.domain()),
              h.penalty().restrictedTo(p, weights.apply(k + 1)));
      return Optional.of(
          descent.step(fine, p, fine.inner(below), new Levels(below, k + 1, rest, weights)));
    }
  }
}
