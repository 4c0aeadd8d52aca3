package org.cochain.internal.precond.multigrid;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;

/**
 * Multigrid and BPX on nested spaces of any form degree, with Galerkin matrices. With the smoother
 * S of a level and the method B_c on those below, BPX is S + P B_c P', and a cycle puts S before
 * and S' after P B_c P'.
 *
 * @param stages from the finest space down
 * @param coarsest builds the solver for the space that they end in
 */
public record Multigrid(List<Stage> stages, Cycle cycle, LevelSmoother smoother, Recipe coarsest)
    implements Recipe {
  /** A W-cycle repeats a space that is smaller by this factor, which keeps its work O(N). */
  private static final int SHRINKAGE_TO_REPEAT = 3;

  /** How the levels combine. */
  public enum Cycle {
    V("V-cycle"),
    W("W-cycle"),
    ADDITIVE("BPX");

    private final String label;

    Cycle(String label) {
      this.label = label;
    }
  }

  /** Builds a level's smoother, given the derivatives that lead into its unknowns. */
  @FunctionalInterface
  public interface LevelSmoother {
    Smoother build(SystemMatrix a, List<SparseMatrix> derivatives);
  }

  @Override
  public Preconditioner build(SystemMatrix a) {
    Descent descent = new Descent();
    Preconditioner b = descent.from(0, a, FixedUnknowns.of(a.sparse()), a.layout().globalSize());
    List<Description> parts = new ArrayList<>(descent.sizes.describeLevels());
    parts.addAll(descent.roles);
    return Preconditioners.described(b, new Description(cycle.label + ", " + descent.sizes, parts));
  }

  private final class Descent {
    private final HierarchySizes sizes = new HierarchySizes(cycle.label);
    private final List<Description> roles = new ArrayList<>();

    /**
     * The method from a stage on; {@code lastRepeated} is the size of the latest repeated space.
     */
    Preconditioner from(int index, SystemMatrix a, FixedUnknowns fixed, long lastRepeated) {
      return Preconditioners.metered(
          sizes.nextLevel(), a.layout(), () -> build(index, a, fixed, lastRepeated));
    }

    private Preconditioner build(
        int index, SystemMatrix a, FixedUnknowns fixed, long lastRepeated) {
      sizes.start(a.sparse());
      if (index == stages.size()) {
        sizes.add(a.sparse());
        Preconditioner solver = coarsest.build(a);
        roles.add(solver.describe().as("coarsest"));
        return solver;
      }
      if (stages.get(index) instanceof Stage.Renumbering renumbering) {
        SparseMatrix p =
            Matrices.moved(
                renumbering.prolongation(), a.layout(), renumbering.prolongation().domain());
        return Preconditioners.inSubspace(
            p, from(index + 1, a.galerkin(p), fixed.columnsOf(p), lastRepeated));
      }
      long size = a.layout().globalSize();
      boolean isRepeated = cycle == Cycle.W && SHRINKAGE_TO_REPEAT * size <= lastRepeated;
      BiFunction<SystemMatrix, FixedUnknowns, Preconditioner> below =
          (coarse, coarseFixed) ->
              from(index + 1, coarse, coarseFixed, isRepeated ? size : lastRepeated);
      Preconditioner b =
          stages.get(index) instanceof Stage.Graded graded
              ? over(graded, a, fixed, below)
              : over(placed(index, a.layout()), a, fixed, below);
      return isRepeated ? Preconditioners.twice(b, a.packed()) : b;
    }

    private Preconditioner over(
        Stage.Whole stage,
        SystemMatrix a,
        FixedUnknowns fixed,
        BiFunction<SystemMatrix, FixedUnknowns, Preconditioner> below) {
      Smoother s = smooth(a, stage.derivatives());
      FixedUnknowns coarseFixed = fixed.columnsOf(stage.prolongation());
      SparseMatrix p = coarseFixed.removeFrom(stage.prolongation());
      Preconditioner correction =
          Preconditioners.inSubspace(p, below.apply(a.galerkin(p), coarseFixed));
      return cycle == Cycle.ADDITIVE
          ? Preconditioners.sum(List.of(s, correction))
          : Preconditioners.smoothed(s, correction);
    }

    private Preconditioner over(
        Stage.Graded stage,
        SystemMatrix a,
        FixedUnknowns fixed,
        BiFunction<SystemMatrix, FixedUnknowns, Preconditioner> below) {
      GradedMatrices matrices = new GradedMatrices(stage, a, fixed);
      List<GradedCycle.Level> levels = new ArrayList<>();
      for (int level = stage.levels().size() - 1; level > 0; level--) {
        GradedMatrices.Rows rows = matrices.take(level);
        levels.add(
            new GradedCycle.Level(
                smooth(rows.matrix(), stage.levels().get(level).derivatives()),
                rows,
                cycle == Cycle.ADDITIVE));
      }
      Collections.reverse(levels);
      GradedMatrices.Rows coarse = matrices.take(0);
      return new GradedCycle(
          a.layout(),
          stage,
          levels,
          below.apply(coarse.matrix(), coarse.fixed()),
          cycle == Cycle.ADDITIVE);
    }

    private Smoother smooth(SystemMatrix a, List<SparseMatrix> derivatives) {
      sizes.add(a.sparse());
      Smoother s = smoother.build(a, derivatives);
      if (roles.isEmpty()) {
        roles.add(s.describe().as("smoother"));
      }
      return s;
    }

    /** A whole stage on the ranks that its matrix is on, leading to fewer if the next is small. */
    private Stage.Whole placed(int index, Layout rows) {
      Stage.Whole stage = (Stage.Whole) stages.get(index);
      List<SparseMatrix> derivatives = new ArrayList<>(stage.derivatives());
      Layout range = rows;
      for (int k = derivatives.size() - 1; k >= 0; k--) {
        derivatives.set(
            k,
            Matrices.moved(
                derivatives.get(k),
                range,
                derivatives.get(k).domain().gathered(MultigridCycle.ROWS_PER_RANK)));
        range = derivatives.get(k).domain();
      }
      Layout coarse = stage.prolongation().domain();
      boolean canMove =
          index + 1 < stages.size() && !(stages.get(index + 1) instanceof Stage.Graded);
      return new Stage.Whole(
          derivatives,
          Matrices.moved(
              stage.prolongation(),
              rows,
              canMove ? coarse.gathered(MultigridCycle.ROWS_PER_RANK) : coarse));
    }
  }
}
