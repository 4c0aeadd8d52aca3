package org.cochain.internal.solver.spec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.MultigridCycle;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.jspecify.annotations.Nullable;

/**
 * A V-cycle that grows with a sequence of bisected meshes. The spaces are nested, so the cycle on
 * an earlier mesh is the Galerkin coarse solver of a later one, and a step sets up only a smoother.
 *
 * <p>A mesh is kept as a level once as many steps have passed as halve a cell. Where the meshes
 * grow too slowly for that to be O(N), the cycle is built anew from the history of the bisections,
 * in which a level holds only what it changes.
 */
public final class GrowingCycle {
  /** The most rows that all levels together may have for each of the finest. */
  private static final int MOST_ROWS = 4;

  private static final PreconditionerChoice SMOOTHER = SmootherChoices.forMultigrid();

  /**
   * A cycle, with a function and its energy. A later system may scale a field otherwise, which the
   * same function's energy then shows.
   */
  private record Level(
      Preconditioner cycle,
      Description coarsest,
      int count,
      long rows,
      Vector probe,
      double energy) {}

  /** A block's latest cycle, and the level that the next may stand on, so many steps below. */
  private record Block(
      Level top, @Nullable Level below, @Nullable SparseMatrix prolongation, int steps) {}

  private final int stepsPerLevel;
  private List<Block> blocks = List.of();

  public GrowingCycle(int dimension) {
    stepsPerLevel = dimension;
  }

  /**
   * The choice for the next mesh, which serves for one set-up.
   *
   * @param prolongations from the last mesh to this one, by the form degree; null for the first
   *     mesh
   */
  public PreconditionerChoice next(@Nullable IntFunction<SparseMatrix> prolongations) {
    List<Block> before = blocks;
    blocks = new ArrayList<>();
    PreconditionerChoice ofField =
        OrderChoice.above(
            target -> {
              Block block =
                  prolongations == null
                      ? anew(target)
                      : grown(
                          before.get(blocks.size()),
                          prolongations.apply(target.space().degree()),
                          target);
              blocks.add(block);
              return block.top.cycle;
            });
    return target ->
        (target.fields() == null ? ofField : BlockChoices.diagonal(List.of(ofField))).build(target);
  }

  private Block anew(Target target) {
    Preconditioner cycle =
        target
            .space()
            .nested(false)
            .map(nested -> MultigridChoice.DEFAULT.build(target, nested))
            .orElseGet(
                () ->
                    MultigridChoice.DEFAULT.build(
                        target, new DiscreteSpace.Nested(List.of(), target.space())));
    return new Block(level(target, cycle, cycle.describe(), 0, 0), null, null, 0);
  }

  private Block grown(Block last, SparseMatrix step, Target target) {
    boolean keepsLast = last.below == null || last.steps == stepsPerLevel;
    Level below = keepsLast ? last.top : Objects.requireNonNull(last.below);
    SystemMatrix a = target.matrix();
    long rows = a.layout().globalSize();
    // Small levels are cheap to build, and are then gathered onto fewer ranks.
    if (below.rows + rows > MOST_ROWS * rows
        || rows <= (long) MultigridCycle.ROWS_PER_RANK * a.layout().communicator().size()) {
      return anew(target);
    }
    SparseMatrix whole =
        keepsLast ? step : MatrixProducts.of(step, Objects.requireNonNull(last.prolongation));
    Vector probe = whole.times(below.probe);
    double scale =
        below.energy > 0 ? Math.sqrt(below.energy / probe.dot(a.packed().times(probe))) : 1;
    SparseMatrix p = FixedUnknowns.of(a.sparse()).freeColumnsOf(whole).scaled(scale);
    Smoother smoother = SMOOTHER.smoother(target);
    int count = below.count + 1;
    Preconditioner cycle =
        Preconditioners.described(
            Preconditioners.smoothed(smoother, Preconditioners.inSubspace(p, below.cycle)),
            Description.of(
                "V-cycle, grown by " + count + (count == 1 ? " level" : " levels"),
                smoother.describe().as("smoother"),
                below.coarsest.as("coarsest")));
    return new Block(
        level(target, cycle, below.coarsest, count, below.rows),
        below,
        whole,
        keepsLast ? 1 : last.steps + 1);
  }

  private static Level level(
      Target target, Preconditioner cycle, Description coarsest, int count, long rowsBelow) {
    SystemMatrix a = target.matrix();
    double[] fixed = FixedUnknowns.of(a.sparse()).marks();
    Vector probe = Vector.random(a.layout(), 1);
    Arrays.setAll(probe.values(), row -> fixed[row] > 0 ? 0 : probe.values()[row]);
    return new Level(
        cycle,
        coarsest,
        count,
        rowsBelow + a.layout().globalSize(),
        probe,
        probe.dot(a.packed().times(probe)));
  }
}
