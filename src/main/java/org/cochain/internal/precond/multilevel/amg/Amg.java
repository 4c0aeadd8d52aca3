package org.cochain.internal.precond.multilevel.amg;

import java.util.Optional;
import java.util.Set;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.multilevel.Coarsening;
import org.cochain.internal.precond.multilevel.CoarsestSolver;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.jspecify.annotations.Nullable;

/**
 * Classical algebraic multigrid: independent-set coarsening, multipass interpolation improved by a
 * Jacobi step, Galerkin coarse matrices, and a multigrid cycle. Every step crosses rank boundaries.
 *
 * @param threshold a coupling is strong from this share of its row's strongest, above 0 and at most
 *     1
 * @param coarse the solver of the coarsest level, or null for a direct one
 * @param isInner whether it serves inside another method
 */
public record Amg(
    Cycle cycle, Recipe smoother, double threshold, @Nullable Recipe coarse, boolean isInner)
    implements Recipe {
  /**
   * On stretched boxes the couplings across a face's diagonal are a quarter of the strongest, and
   * must not count as strong.
   */
  private static final double THRESHOLD = 0.3;

  public static final Amg DEFAULT =
      new Amg(Cycle.V, new GaussSeidel.ForPartition(), THRESHOLD, null, false);

  /**
   * For the nodal problems inside another method. They are several times smaller than the outer
   * one, so a second sweep costs little and saves outer iterations.
   */
  public static final Amg AUXILIARY =
      new Amg(Cycle.V, new GaussSeidel.Settings(2), THRESHOLD, null, true);

  /** For the nodal fields of Hiptmair-Xu, where a second sweep does not pay. */
  public static final Amg FOR_FIELDS = new Amg(Cycle.V, DEFAULT.smoother, THRESHOLD, null, true);

  /**
   * Each aggressive level adds to a V-cycle's count. Solving this small one twice stops that,
   * without the messages of a W-cycle, which double with every level.
   */
  private static final int REPEATED_LEVEL = 2;

  /** Inside another method the next level gains nearly as much, and it spans far fewer ranks. */
  private static final int INNER_REPEATED_LEVEL = 3;

  /** A dense solve of this size costs about what one more level would. */
  private static final int COARSEST_SIZE = 150;

  /** A level that would keep more than this share of the rows is not worth having. */
  private static final double SLOWEST_COARSENING = 0.8;

  /** Rows this long, as on the coarse levels of 3D problems, double under gentle coarsening. */
  private static final int LONG_ROW = 30;

  /** A refresh ignores changes in couplings that are below this share of the diagonal. */
  private static final double NEGLIGIBLE = 0.03;

  @Override
  public Preconditioner build(SetupContext context) {
    DiscreteSpace space = context.space();
    if (space.degree() > 0) {
      return hierarchy(context);
    }
    Preconditioner once =
        space
            .shortEdges()
            .map(edges -> new ShortEdgeCorrection(edges, this).build(context))
            .orElseGet(() -> hierarchy(context));
    return isInner && space.needsTwoNodalCycles()
        ? Preconditioners.twice(once, context.operator().packed())
        : once;
  }

  private Preconditioner hierarchy(SetupContext context) {
    // A large matrix that will not coarsen has few strong couplings, so smoothing solves it.
    CoarsestSolver coarsest = CoarsestSolver.of(coarse, smoother::smoother, size -> 1);
    Set<Integer> repeated = Set.of(isInner ? INNER_REPEATED_LEVEL : REPEATED_LEVEL);
    return new Multilevel("AMG", coarsening(true), smoother, coarsest, cycle, repeated)
        .build(cycle.naming("AMG"), context.inner(context.matrix()));
  }

  private Coarsening coarsening(boolean isFinest) {
    return (fine, descent) -> {
      long rows = fine.layout().globalSize();
      if (rows <= COARSEST_SIZE) {
        return Optional.empty();
      }
      int distance = isFinest || fine.operator().storedEntries() > LONG_ROW * rows ? 2 : 1;
      StoredMatrix a = Lumping.of(fine.matrix());
      return descent
          .cache()
          .recall(
              a,
              () -> negativeSums(a),
              SparseMatrix.class,
              () -> prolongation(a.sparse(), threshold, distance, Multilevel.ROWS_PER_RANK))
          .map(p -> descent.step(fine.inner(a), p, fine.inner(a.galerkin(p)), coarsening(false)));
    };
  }

  /** Interpolation follows the negative couplings, which a large mass term cancels in every row. */
  private static double[] negativeSums(StoredMatrix a) {
    Csr rows = a.sparse().local();
    double[] sums = new double[rows.rows()];
    for (int row = 0; row < sums.length; row++) {
      sums[row] = NEGLIGIBLE * a.diagonal()[row];
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        sums[row] -= Math.min(0, rows.value()[k]);
      }
    }
    return sums;
  }

  /**
   * Collective. Nothing if the matrix does not coarsen. Coarse points lie so many couplings apart.
   */
  public static Optional<SparseMatrix> prolongation(
      SparseMatrix a, double threshold, int distance, int rowsPerRank) {
    SparseMatrix strong = Strength.of(a, threshold);
    SparseMatrix injection =
        Matrices.injection(a.range(), CoarsePoints.select(strong, distance), rowsPerRank);
    long coarseSize = injection.domain().globalSize();
    boolean coarsens =
        coarseSize > 0
            && (double) coarseSize <= SLOWEST_COARSENING * (double) a.range().globalSize();
    return coarsens ? Optional.of(Interpolation.of(strong, injection, distance)) : Optional.empty();
  }
}
