package org.cochain.internal.precond.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.multigrid.HierarchySizes;
import org.cochain.internal.precond.multigrid.MultigridCycle;
import org.cochain.internal.precond.smoother.SmootherRecipe;

/**
 * Classical algebraic multigrid: independent-set coarsening, multipass interpolation improved by a
 * Jacobi step, Galerkin coarse matrices, and a multigrid cycle. Every step crosses rank boundaries.
 *
 * @param threshold a coupling is strong from this share of its row's strongest, above 0 and at most
 *     1
 * @param isInner whether it serves inside another method
 */
public record Amg(SmootherRecipe smoother, double threshold, boolean isInner) implements Recipe {
  /**
   * Stretched boxes have diagonal couplings of a quarter of the strongest, which must not be
   * strong.
   */
  public static final Amg DEFAULT = new Amg(SmootherRecipe.gaussSeidelForPartition(), 0.3, false);

  /**
   * For the nodal problems inside another method. They are several times smaller than the outer
   * one, so a second sweep costs little and saves outer iterations.
   */
  public static final Amg AUXILIARY =
      new Amg(SmootherRecipe.gaussSeidel(2), DEFAULT.threshold, true);

  /** For the nodal fields of Hiptmair-Xu, where a second sweep does not pay. */
  public static final Amg FOR_FIELDS = new Amg(DEFAULT.smoother, DEFAULT.threshold, true);

  /** A dense solve of this size costs about what one more level would. */
  private static final int DIRECT_SIZE = 150;

  /** A level that would keep more than this share of the rows is not worth having. */
  private static final double SLOWEST_COARSENING = 0.8;

  /** Rows this long, as on the coarse levels of 3D problems, double under gentle coarsening. */
  private static final int LONG_ROW = 30;

  /**
   * Each aggressive level adds to a V-cycle's count. Solving these two small ones twice stops that,
   * without the messages of a W-cycle, which double with every level.
   */
  public static final Set<Integer> DOUBLED_LEVELS = Set.of(2, 3);

  @Override
  public Preconditioner build(SystemMatrix finest) {
    return build(finest, Coarsenings.forgotten());
  }

  /** Collective. Takes the prolongations that still fit from an earlier set-up. */
  public Preconditioner build(SystemMatrix finest, Coarsenings memory) {
    List<MultigridCycle.Level> levels = new ArrayList<>();
    HierarchySizes sizes = new HierarchySizes("AMG");
    Meter meter = finest.layout().communicator().meter();
    String outer = meter.enter(sizes.nextLevel());
    sizes.add(finest.sparse());
    SystemMatrix a = finest;
    while (a.layout().globalSize() > DIRECT_SIZE) {
      boolean isAggressive = levels.isEmpty() || sizes.coarsestRowLength() > LONG_ROW;
      a = Lumping.of(a);
      SparseMatrix sparse = a.sparse();
      Optional<SparseMatrix> p =
          memory.recall(
              sparse,
              () -> prolongation(sparse, isAggressive ? 2 : 1, MultigridCycle.ROWS_PER_RANK));
      if (p.isEmpty()) {
        break;
      }
      // The product comes first, so that its working space is free again for the smoother.
      SystemMatrix coarser = a.galerkin(p.get());
      levels.add(new MultigridCycle.Level(a.packed(), smoother.build(a), p.get()));
      a = coarser;
      meter.enter(sizes.nextLevel());
      sizes.add(a.sparse());
    }
    // A large matrix that will not coarsen has few strong couplings, so smoothing solves it.
    Preconditioner coarsest =
        a.layout().globalSize() > DIRECT_SIZE ? smoother.build(a) : new DirectSolve(a);
    meter.enter(outer);
    return sizes.describing(
        "AMG", levels, coarsest, k -> isDoubled(k, levels.get(k).matrix().range()));
  }

  /**
   * Across many ranks, a repeat doubles the messages of all levels below. Only the first pays for
   * that, and inside another method not even that one.
   */
  private boolean isDoubled(int level, Layout rows) {
    return DOUBLED_LEVELS.contains(level)
        && (rows.activeRanks() <= 2 || (!isInner && !DOUBLED_LEVELS.contains(level - 1)));
  }

  /** Nothing if the matrix does not coarsen. */
  public Optional<SparseMatrix> prolongation(SparseMatrix a, int distance, int rowsPerRank) {
    SparseMatrix strong = Strength.of(a, threshold);
    SparseMatrix injection =
        Matrices.injection(a.range(), Coarsening.select(strong, distance), rowsPerRank);
    long coarseSize = injection.domain().globalSize();
    boolean coarsens =
        coarseSize > 0
            && (double) coarseSize <= SLOWEST_COARSENING * (double) a.range().globalSize();
    return coarsens ? Optional.of(Interpolation.of(strong, injection, distance)) : Optional.empty();
  }
}
