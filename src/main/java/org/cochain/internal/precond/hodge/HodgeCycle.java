package org.cochain.internal.precond.hodge;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.SymmetricMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.multigrid.HierarchySizes;
import org.cochain.internal.precond.multigrid.MultigridCycle;
import org.cochain.internal.precond.multigrid.Stage;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.IncompleteCholesky;

/**
 * A V-cycle for the Hodge Laplacian (Lu, Algorithm 4). A and M are Galerkin products, but each
 * level has a penalty of its own, since the coarse divergence is not the fine one.
 *
 * @param stages from the finest space down
 * @param coarsestDerivative that into the space which they end in
 * @param weights the rule for U on each level, from 0 for the finest
 */
public record HodgeCycle(
    List<Stage.Whole> stages,
    SparseMatrix coarsestDerivative,
    IntFunction<Weighting> weights,
    int sweeps) {
  private static final int DIRECT_SIZE = 400;

  /** The degree of the polynomial in ILU(0) that solves a large coarsest level. */
  private static final int COARSE_STEPS = 8;

  /** Collective. Takes the finest level, and the penalty that it was built with. */
  public Preconditioner build(HodgeLaplacian finest, HodgeLaplacian.Penalty finestPenalty) {
    List<MultigridCycle.Level> levels = new ArrayList<>();
    HierarchySizes sizes = new HierarchySizes("V-cycle");
    Meter meter = finest.range().communicator().meter();
    String outer = meter.enter(sizes.nextLevel());
    HodgeLaplacian h = finest;
    HodgeLaplacian.Penalty penalty = finestPenalty;
    sizes.add(h.matrix().sparse());
    for (int k = 0; k < stages.size() && h.range().globalSize() > DIRECT_SIZE; k++) {
      SparseMatrix given = stages.get(k).prolongation();
      SparseMatrix whole =
          Matrices.moved(given, h.range(), given.domain().gathered(MultigridCycle.ROWS_PER_RANK));
      SparseMatrix p = FixedUnknowns.uncoupled(h.matrix().sparse()).freeColumnsOf(whole);
      levels.add(new MultigridCycle.Level(h, new HodgeSweeps(h, sweeps), p));
      Supplier<SparseMatrix> fineMass = penalty.mass();
      penalty =
          new HodgeLaplacian.Penalty(
              () -> MatrixProducts.galerkin(new SymmetricMatrix(fineMass.get()).half(), p),
              penalty.takesMassAlone(),
              weights.apply(k + 1));
      SparseMatrix derivative =
          k + 1 < stages.size() ? stages.get(k + 1).lastDerivative() : coarsestDerivative;
      h =
          new HodgeLaplacian(
              h.matrix().galerkin(p),
              Matrices.moved(
                  derivative,
                  p.domain(),
                  derivative.domain().gathered(MultigridCycle.ROWS_PER_RANK)),
              penalty);
      meter.enter(sizes.nextLevel());
      sizes.add(h.matrix().sparse());
    }
    SystemMatrix last = h.assembled();
    Preconditioner coarsest =
        last.layout().globalSize() <= DIRECT_SIZE
            ? new DirectSolve(last)
            : Chebyshev.solving(last, IncompleteCholesky.of(last), COARSE_STEPS);
    meter.enter(outer);
    return sizes.describing("V-cycle", levels, coarsest, level -> false);
  }
}
