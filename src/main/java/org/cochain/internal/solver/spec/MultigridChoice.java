package org.cochain.internal.solver.spec;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.multigrid.Multigrid;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.Richardson;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MatrixSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.jspecify.annotations.Nullable;

/**
 * Geometric multigrid or BPX.
 *
 * @param coarse the solver on the coarsest space, or none to choose one by its size
 */
record MultigridChoice(
    Multigrid.Cycle cycle,
    PreconditionerChoice smoother,
    @Nullable PreconditionerChoice coarse,
    boolean byGeneration) {
  /** A dense factorisation of this size takes some milliseconds. */
  private static final int DIRECT_SIZE = 400;

  private static final int MOST_COARSE_STEPS = 6;

  /**
   * On more ranks than this, the coarsest level's steps cost their messages, and it gets half as
   * many.
   */
  private static final int FEW_RANKS = 16;

  static final MultigridChoice DEFAULT =
      new MultigridChoice(Multigrid.Cycle.V, SmootherChoices.forMultigrid(), null, false);

  static PreconditionerChoice of(Spec spec, Vocabulary vocabulary, Multigrid.Cycle cycle) {
    spec.allowing("smoother", "coarse", "levels");
    boolean isAdditive = cycle == Multigrid.Cycle.ADDITIVE;

    UnaryOperator<PreconditionerChoice> withKernel =
        point ->
            isAdditive ? SmootherChoices.additiveHybrid(point) : SmootherChoices.hybrid(point, 1);
    PreconditionerChoice smoother =
        spec.get(
            "smoother",
            value -> vocabulary.levelSmoother(value, withKernel),
            isAdditive ? withKernel.apply(SmootherChoices.jacobi(1)) : DEFAULT.smoother);
    MultigridChoice choice =
        new MultigridChoice(
            cycle,
            smoother,
            spec.find("coarse")
                .filter(value -> !value.word().equals("auto") || !value.isBare())
                .map(vocabulary::any)
                .orElse(null),
            spec.get(
                "levels",
                value -> value.allowing().oneOf("halvings", "generations").equals("generations"),
                false));
    return target ->
        target
            .space()
            .nested(choice.byGeneration)
            .map(nested -> choice.build(target, nested))
            .orElseGet(() -> choice.onOneLevel(spec, target));
  }

  Preconditioner build(Target target, DiscreteSpace.Nested nested) {
    return new Multigrid(
            nested.stages(),
            cycle,
            (a, derivatives) -> {
              Target level = target.inner(a, MatrixSpace.of(derivatives));
              return cycle == Multigrid.Cycle.ADDITIVE
                  ? Richardson.trusted(smoother.build(level), a)
                  : smoother.smoother(level);
            },
            a ->
                solveCoarsest(
                    target.inner(a, nested.coarsest()), target.matrix().layout().globalSize()))
        .build(target.matrix());
  }

  /** A mesh that is not refined is its own coarsest level. */
  private Preconditioner onOneLevel(Spec spec, Target target) {
    if (!(target.space() instanceof MeshSpace)) {
      throw spec.error(
          spec.word()
              + " needs coarser spaces: give prolongations for these unknowns, or use auto");
    }
    if (target.matrix().layout().globalSize() > DIRECT_SIZE) {
      target
          .setup()
          .warnings()
          .add(
              "the mesh has no coarser levels, so "
                  + spec.word()
                  + " is only its solver for the coarsest; start from a coarser mesh and refine"
                  + " it");
    }
    return build(target, new DiscreteSpace.Nested(List.of(), target.space()));
  }

  private Preconditioner solveCoarsest(Target target, long finestSize) {
    SystemMatrix a = target.matrix();
    long size = a.layout().globalSize();
    if (coarse == null && size <= DIRECT_SIZE) {
      return new DirectSolve(a);
    }
    Preconditioner b = coarse == null ? Automatic.withoutLevels(target) : coarse.build(target);
    // One step of an inexact solver would set the count of the whole. More are cheap on a small
    // level.
    int most = MOST_COARSE_STEPS / (a.layout().activeRanks() > FEW_RANKS ? 2 : 1);
    int steps = coarse == null ? (int) Math.min(most, 1 + finestSize / (3 * size)) : 1;
    // A W-cycle is definite only if its parts contract, which the polynomial sees to.
    boolean isScaled = steps > 1 || (cycle == Multigrid.Cycle.W && !(b instanceof DirectSolve));
    return isScaled ? Chebyshev.solving(a, b, steps) : b;
  }
}
