package org.cochain.internal.precond.multigrid;

import java.util.List;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;

/** The V-cycle: on each level a smoother around the correction from the cycle below it. */
public final class VCycle {
  /** A level above the coarsest, with the prolongation into it from the next. */
  public record Level(Smoother smoother, SparseMatrix prolongation) {}

  private VCycle() {}

  /** Takes the levels finest first. */
  public static Preconditioner of(List<Level> levels, Preconditioner coarsest) {
    Preconditioner cycle = coarsest;
    for (int k = levels.size() - 1; k >= 0; k--) {
      Level level = levels.get(k);
      cycle =
          Preconditioners.smoothed(
              level.smoother(), Preconditioners.inSubspace(level.prolongation(), cycle));
    }
    return cycle;
  }
}
