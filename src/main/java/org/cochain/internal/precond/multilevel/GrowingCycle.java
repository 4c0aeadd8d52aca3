package org.cochain.internal.precond.multilevel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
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

  /**
   * A cycle, with a random function and its energy. A later system may store its field in other
   * units; the same function's energy there gives the factor.
   */
  private record Level(
      Preconditioner cycle,
      Description coarsest,
      int count,
      long rows,
      Vector probe,
      double energy) {}

  /** One field's latest cycle, and the last level that was kept, which lies so many steps back. */
  private record Block(
      Level top, @Nullable Level below, @Nullable SparseMatrix prolongation, int steps) {}

  private final int stepsPerLevel;
  private final Multigrid multigrid;
  private List<Block> blocks = List.of();

  /** Takes the method that builds a cycle anew, whose smoother each later level gets too. */
  public GrowingCycle(int dimension, Multigrid multigrid) {
    this.multigrid = multigrid;
    stepsPerLevel = dimension;
  }

  /**
   * The recipe for each field on the next mesh, which serves for one set-up.
   *
   * @param prolongations from the last mesh to this one, by the form degree; null for the first
   *     mesh
   */
  public Recipe next(@Nullable IntFunction<SparseMatrix> prolongations) {
    List<Block> before = blocks;
    blocks = new ArrayList<>();
    return PMultigrid.above(
        context -> {
          Block block =
              prolongations == null
                  ? anew(context)
                  : grown(
                      before.get(blocks.size()),
                      prolongations.apply(context.space().degree()),
                      context);
          blocks.add(block);
          return block.top.cycle;
        });
  }

  private Block anew(SetupContext context) {
    Preconditioner cycle =
        multigrid.build(
            context,
            context
                .space()
                .nested(false)
                .orElseGet(() -> new DiscreteSpace.Nested(List.of(), context.space())));
    return new Block(level(context, cycle, cycle.describe(), 0, 0), null, null, 0);
  }

  private Block grown(Block last, SparseMatrix step, SetupContext context) {
    boolean keepsLast = last.below == null || last.steps == stepsPerLevel;
    Level below = keepsLast ? last.top : Objects.requireNonNull(last.below);
    StoredMatrix a = context.matrix();
    long rows = a.range().globalSize();
    // Small levels are cheap to build, and are then gathered onto fewer ranks.
    if (below.rows + rows > MOST_ROWS * rows
        || rows <= (long) Multilevel.ROWS_PER_RANK * a.range().communicator().size()) {
      return anew(context);
    }
    SparseMatrix whole =
        keepsLast ? step : MatrixProducts.of(step, Objects.requireNonNull(last.prolongation));
    Vector probe = whole.times(below.probe);
    double scale =
        below.energy > 0 ? Math.sqrt(below.energy / probe.dot(a.packed().times(probe))) : 1;
    SparseMatrix p = a.status().fixed().freeColumnsOf(whole).scaled(scale);
    Smoother smoother = multigrid.smoother().smoother(context);
    int count = below.count + 1;
    Preconditioner cycle =
        Preconditioners.described(
            Preconditioners.smoothed(smoother, Preconditioners.inSubspace(p, below.cycle)),
            Description.of(
                "V-cycle, grown by " + count + (count == 1 ? " level" : " levels"),
                smoother.describe().as("smoother"),
                below.coarsest.as("coarsest")));
    return new Block(
        level(context, cycle, below.coarsest, count, below.rows),
        below,
        whole,
        keepsLast ? 1 : last.steps + 1);
  }

  private static Level level(
      SetupContext context, Preconditioner cycle, Description coarsest, int count, long rowsBelow) {
    StoredMatrix a = context.matrix();

    Vector probe = Vector.random(a.range(), 1);
    Arrays.setAll(probe.values(), row -> a.status().isFixed(row) ? 0 : probe.values()[row]);
    return new Level(
        cycle,
        coarsest,
        count,
        rowsBelow + a.range().globalSize(),
        probe,
        probe.dot(a.packed().times(probe)));
  }
}
