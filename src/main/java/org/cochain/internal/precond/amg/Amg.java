package org.cochain.internal.precond.amg;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.multigrid.VCycle;
import org.cochain.internal.precond.smoother.SmootherRecipe;

/**
 * Classical algebraic multigrid: PMIS coarsening, multipass interpolation improved by a Jacobi
 * step, Galerkin coarse matrices, and a V-cycle. No step treats rank boundaries specially.
 *
 * @param threshold a coupling is strong from this share of its row's strongest
 * @param aggressiveLevels the number of levels, from the finest, that are coarsened twice over
 */
public record Amg(SmootherRecipe smoother, double threshold, int aggressiveLevels)
    implements Recipe {
  public static final Amg DEFAULT = new Amg(SmootherRecipe.gaussSeidel(1), 0.25, 1);

  /**
   * For the nodal problems inside another method. They are several times smaller than the outer
   * one, so a second sweep costs little and saves outer iterations.
   */
  public static final Amg AUXILIARY =
      new Amg(SmootherRecipe.gaussSeidel(2), DEFAULT.threshold, DEFAULT.aggressiveLevels);

  /** A dense solve of this size costs about what one more level would. */
  private static final int DIRECT_SIZE = 150;

  /** With fewer rows than this, a rank would spend longer on messages than on arithmetic. */
  private static final int ROWS_PER_RANK = 500;

  /** A level that would keep more than this share of the rows is not worth having. */
  private static final double SLOWEST_COARSENING = 0.8;

  public Amg {
    if (!(threshold > 0 && threshold <= 1)) {
      throw new BadInputException(
          "AMG's threshold must be above 0 and at most 1, not %s", threshold);
    }
    if (aggressiveLevels < 0) {
      throw new BadInputException("AMG cannot have %d aggressive levels", aggressiveLevels);
    }
  }

  @Override
  public Preconditioner build(SystemMatrix finest) {
    List<VCycle.Level> levels = new ArrayList<>();
    HierarchySizes sizes = new HierarchySizes();
    SystemMatrix a = finest;
    sizes.add(a.sparse());
    while (a.layout().globalSize() > DIRECT_SIZE) {
      SparseMatrix strong = Strength.of(a.sparse(), threshold);
      CoarsePoints coarse =
          levels.size() < aggressiveLevels ? Pmis.twice(strong) : Pmis.once(strong);
      long coarseSize = coarse.layout().globalSize();
      if (coarseSize == 0 || coarseSize > SLOWEST_COARSENING * a.layout().globalSize()) {
        break;
      }
      SparseMatrix p =
          Interpolation.of(strong, coarse.injection(coarse.layout().gathered(ROWS_PER_RANK)));
      levels.add(new VCycle.Level(smoother.build(a), p));
      a = a.galerkin(p);
      sizes.add(a.sparse());
    }
    // A large matrix that will not coarsen has few strong couplings, so smoothing solves it.
    Preconditioner coarsest =
        a.layout().globalSize() > DIRECT_SIZE ? smoother.build(a) : new DirectSolve(a);
    List<Description> parts = new ArrayList<>(sizes.describeLevels());
    levels.stream()
        .limit(1)
        .forEach(level -> parts.add(level.smoother().describe().as("smoother")));
    parts.add(coarsest.describe().as("coarsest"));
    return Preconditioners.described(
        VCycle.of(levels, coarsest), new Description("AMG V-cycle, " + sizes, parts));
  }
}
