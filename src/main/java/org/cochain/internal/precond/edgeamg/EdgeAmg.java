package org.cochain.internal.precond.edgeamg;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.multigrid.HierarchySizes;
import org.cochain.internal.precond.multigrid.MultigridCycle;

/**
 * Levels of edge unknowns whose prolongations follow the matrix. All is collective.
 *
 * @param levels from the finest down
 * @param prolongations into each level but the last, from the next
 */
public record EdgeAmg(List<Level> levels, List<SparseMatrix> prolongations) {
  private static final String METHOD = "edge AMG";
  private static final int MOST_LEVELS = 20;

  /** A coarsest level that is larger has few couplings, so smoothing solves it. */
  private static final int LARGEST_DIRECT = 2000;

  /** A Galerkin matrix, and the discrete gradient that its smoother needs. */
  public record Level(SystemMatrix matrix, SparseMatrix gradient) {}

  public static EdgeAmg of(SystemMatrix a, SparseMatrix gradient, EdgeCoarsening coarsening) {
    List<Level> levels = new ArrayList<>(List.of(new Level(a, gradient)));
    List<SparseMatrix> prolongations = new ArrayList<>();
    EdgeCoarsening next = coarsening;
    Meter meter = a.layout().communicator().meter();
    String outer = meter.enter(Meter.level(METHOD, 0));
    while (levels.size() < MOST_LEVELS) {
      Level fine = levels.get(levels.size() - 1);
      EdgeCoarsening.Step step = next.coarsen(fine.matrix, fine.gradient).orElse(null);
      if (step == null) {
        break;
      }
      prolongations.add(step.prolongation());
      levels.add(new Level(fine.matrix.galerkin(step.prolongation()), step.gradient()));
      next = step.next();
      meter.enter(Meter.level(METHOD, prolongations.size()));
    }
    meter.enter(outer);
    return new EdgeAmg(levels, prolongations);
  }

  /** The {@link MultigridCycle}, which the solver tree shows under the name. */
  public Preconditioner cycle(
      String name, Function<Level, Smoother> smoother, IntPredicate isDoubled) {
    HierarchySizes sizes = new HierarchySizes(METHOD);
    levels.forEach(level -> sizes.add(level.matrix.sparse()));
    List<MultigridCycle.Level> above = new ArrayList<>();
    Meter meter = levels.get(0).matrix.layout().communicator().meter();
    String outer = meter.enter(Meter.level(METHOD, 0));
    for (int k = 0; k < prolongations.size(); k++) {
      Level level = levels.get(k);
      above.add(
          new MultigridCycle.Level(
              level.matrix.packed(), smoother.apply(level), prolongations.get(k)));
      meter.enter(Meter.level(METHOD, k + 1));
    }
    Level last = levels.get(prolongations.size());
    Preconditioner coarsest =
        last.matrix.layout().globalSize() > LARGEST_DIRECT
            ? smoother.apply(last)
            : new DirectSolve(last.matrix);
    meter.enter(outer);
    return sizes.describing(name, above, coarsest, isDoubled);
  }
}
