package org.cochain.internal.studies;

import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.edgeamg.AggregateCoarsening;
import org.cochain.internal.precond.edgeamg.EdgeAmg;
import org.cochain.internal.precond.edgeamg.EdgeCoarsening;
import org.cochain.internal.precond.edgeamg.PathCoarsening;
import org.cochain.internal.precond.edgeamg.RefinementCoarsening;
import org.cochain.internal.precond.multigrid.Stage;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.Schwarz;
import org.cochain.internal.solver.space.DiscreteSpace;

/**
 * A cycle on edge unknowns, measured as Shen and others do: from a random start, with the load (1,
 * 2, .., n), until the residual has fallen by 1e-8. All is collective.
 */
record EdgeAmgTrial(List<EdgeAmg.Level> levels, Preconditioner cycle) {

  /** The paper's counts end here too. */
  private static final int MOST_STEPS = 400;

  /** With so many steps the solve on the second level is exact to rounding. */
  private static final int COARSE_STEPS = 16;

  /** The three interpolations that the paper compares. */
  enum Method {
    GEO,
    REF,
    ALG;

    EdgeCoarsening coarsening(DiscreteSpace.Nested nested) {
      RefinementCoarsening refinement =
          new RefinementCoarsening(nested.wholeStages(), nested.coarsestDerivative());
      return switch (this) {
        case GEO -> nedelec(refinement.stages(), refinement.coarsestGradient());
        case REF -> refinement;
        case ALG -> new PathCoarsening();
      };
    }
  }

  private static EdgeCoarsening nedelec(List<Stage.Whole> stages, SparseMatrix coarsestGradient) {
    return (a, gradient) ->
        stages.stream()
            .findFirst()
            .map(Stage.Whole::prolongation)
            .map(
                p ->
                    new EdgeCoarsening.Step(
                        FixedUnknowns.uncoupled(a.sparse()).freeColumnsOf(p),
                        stages.size() == 1 ? coarsestGradient : stages.get(1).lastDerivative(),
                        nedelec(stages.subList(1, stages.size()), coarsestGradient)));
  }

  static EdgeAmgTrial multilevel(EdgeAmg amg) {
    return new EdgeAmgTrial(
        amg.levels(), amg.cycle("edge AMG", EdgeAmgTrial::smoother, level -> false));
  }

  /** The first two levels of a hierarchy, of which the second is solved. */
  static EdgeAmgTrial twoLevel(EdgeAmg amg) {
    EdgeAmg.Level coarse = amg.levels().get(1);
    Preconditioner below =
        multilevel(EdgeAmg.of(coarse.matrix(), coarse.gradient(), new AggregateCoarsening())).cycle;
    return new EdgeAmgTrial(
        amg.levels().subList(0, 2),
        Preconditioners.smoothed(
            smoother(amg.levels().get(0)),
            Preconditioners.inSubspace(
                amg.prolongations().get(0),
                Chebyshev.solving(coarse.matrix(), below, COARSE_STEPS))));
  }

  /** The paper leaves its patches unstated. These give its growth of Geo's counts in Table 5.2. */
  private static Smoother smoother(EdgeAmg.Level level) {
    return Schwarz.withJacobi(level.matrix(), List.of(level.gradient()), Schwarz.Patch.CELLS);
  }

  long freeUnknowns() {
    return new Trial(finest().sparse(), cycle).freeUnknowns();
  }

  /** Without the essential rows, which the paper's matrices lack. */
  double complexity() {
    long essential = finest().layout().globalSize() - freeUnknowns();
    long all = levels.stream().mapToLong(level -> level.matrix().sparse().countEntries()).sum();
    return (double) (all - essential) / (double) (finest().sparse().countEntries() - essential);
  }

  /** The count of the cycle as an iteration by itself. */
  int cycles() {
    Vector r = firstResidual();
    double goal = Trial.REDUCTION * r.norm();
    int count = 0;
    for (; count < MOST_STEPS && !(r.norm() <= goal); count++) {
      r.add(-1, finest().packed().times(cycle.times(r)));
    }
    return count;
  }

  Trial.Steps cgSteps() {
    return new Trial(finest().sparse(), cycle).steps(firstResidual());
  }

  private Vector firstResidual() {
    SparseMatrix a = finest().sparse();
    boolean[] isFixed = a.uncoupledRows();
    int[] free = IntStream.range(0, isFixed.length).filter(row -> !isFixed[row]).toArray();
    SparseMatrix spread = Matrices.injection(a.range(), free, 0);
    Vector r = spread.times(Vector.of(spread.domain(), i -> (double) (i + 1)));
    r.add(-1, a.times(spread.times(Vector.random(spread.domain(), 1))));
    return r;
  }

  private SystemMatrix finest() {
    return levels.get(0).matrix();
  }
}
