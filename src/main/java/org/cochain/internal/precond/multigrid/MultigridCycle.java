package org.cochain.internal.precond.multigrid;

import java.util.List;
import java.util.function.IntPredicate;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;

/** On each level, a smoother around the correction from the cycle on the level below. */
public final class MultigridCycle {
  /** With fewer rows than this, a rank would spend longer on messages than on arithmetic. */
  public static final int ROWS_PER_RANK = 500;

  /** A level above the coarsest, with the prolongation into it from the next. */
  public record Level(LinearOperator matrix, Smoother smoother, SparseMatrix prolongation) {}

  private MultigridCycle() {}

  /**
   * Takes the levels finest first, and the numbers of those that are solved by two cycles instead
   * of one: none for a V-cycle, and all but the finest for a W-cycle.
   */
  public static Preconditioner of(
      String method, List<Level> levels, Preconditioner coarsest, IntPredicate isDoubled) {
    Preconditioner cycle = Preconditioners.metered(Meter.level(method, levels.size()), coarsest);
    for (int k = levels.size() - 1; k >= 0; k--) {
      Level level = levels.get(k);
      cycle =
          Preconditioners.smoothed(
              level.smoother(), Preconditioners.inSubspace(level.prolongation(), cycle));
      if (isDoubled.test(k)) {
        cycle = Preconditioners.twice(cycle, level.matrix());
      }
      cycle = Preconditioners.metered(Meter.level(method, k), cycle);
    }
    return cycle;
  }
}
