package org.cochain.internal.studies.edgeamg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.multilevel.CoarsestSolver;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.multilevel.edge.AggregateCoarsening;
import org.cochain.internal.precond.multilevel.edge.EdgeAmg;
import org.cochain.internal.precond.multilevel.edge.EdgeCoarsening;
import org.cochain.internal.precond.multilevel.edge.PathCoarsening;
import org.cochain.internal.precond.multilevel.edge.RefinementCoarsening;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.Schwarz;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.studies.support.Trial;

/**
 * A cycle on edge unknowns, measured as Shen and others do: from a random start, with the load (1,
 * 2, .., n), until the residual has fallen by 1e-8. All is collective.
 */
record EdgeAmgTrial(List<StoredMatrix> levels, Preconditioner cycle) {

  /** The paper's counts end here too. */
  private static final int MOST_STEPS = 400;

  /** With so many steps the solve on the second level is exact to rounding. */
  private static final int COARSE_STEPS = 16;

  /** The paper leaves its patches unstated. These give its growth of Geo's counts in Table 5.2. */
  private static final Recipe SMOOTHER = new Schwarz.Settings(Schwarz.Patch.CELLS);

  private static final EdgeCoarsening NONE = (a, gradient) -> Optional.empty();

  /** The three interpolations that the paper compares. */
  enum Method {
    GEO,
    REF,
    ALG;

    EdgeCoarsening coarsening(DiscreteSpace.Nested nested) {
      return switch (this) {
        case GEO -> nedelec(nested);
        case REF -> new RefinementCoarsening(nested);
        case ALG -> new PathCoarsening();
      };
    }
  }

  private static EdgeCoarsening nedelec(DiscreteSpace.Nested nested) {
    if (nested.stages().isEmpty()) {
      return NONE;
    }
    DiscreteSpace.Nested below = nested.below();
    return (a, gradient) -> {
      SparseMatrix p = a.status().fixed().freeColumnsOf(nested.prolongation());
      return Optional.of(new EdgeCoarsening.Step(p, below.derivative(), nedelec(below)));
    };
  }

  /** A system's edge matrix with its gradient, and how it is to be coarsened. */
  record Setting(SetupContext finest, EdgeCoarsening coarsening) {
    EdgeAmgTrial multilevel() {
      return ending(coarsening, new DirectSolve.Settings());
    }

    /** The first two levels, of which the second is solved. */
    EdgeAmgTrial twoLevel() {

      return ending(
          (a, gradient) ->
              coarsening
                  .coarsen(a, gradient)
                  .map(step -> new EdgeCoarsening.Step(step.prolongation(), step.gradient(), NONE)),
          level ->
              Chebyshev.solving(
                  level.operator(),
                  new Setting(level, new AggregateCoarsening()).multilevel().cycle,
                  COARSE_STEPS));
    }

    private EdgeAmgTrial ending(EdgeCoarsening way, Recipe solver) {
      List<StoredMatrix> levels = new ArrayList<>();
      UnaryOperator<SetupContext> noted =
          level -> {
            levels.add(level.matrix());
            return level;
          };
      SmootherRecipe smoother = level -> SMOOTHER.smoother(noted.apply(level));
      CoarsestSolver coarsest =
          new CoarsestSolver(level -> solver.build(noted.apply(level)), false, size -> 1);
      return new EdgeAmgTrial(
          levels,
          new Multilevel("edge AMG", EdgeAmg.descending(way), smoother, coarsest, Cycle.V, Set.of())
              .build("edge AMG", finest));
    }
  }

  Trial trial() {
    return new Trial(finest().sparse(), cycle);
  }

  /** Without the essential rows, which the paper's matrices lack. */
  double complexity() {
    long essential = finest().range().globalSize() - trial().freeUnknowns();
    long all = levels.stream().mapToLong(StoredMatrix::storedEntries).sum();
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
    return trial().steps(firstResidual());
  }

  private Vector firstResidual() {
    SparseMatrix a = finest().sparse();
    int[] free = Indices.where(a.range().localSize(), finest().status()::isFree);
    SparseMatrix spread = Matrices.injection(a.range(), free, 0);
    Vector r = spread.times(Vector.of(spread.domain(), i -> (double) (i + 1)));
    r.add(-1, a.times(spread.times(Vector.random(spread.domain(), 1))));
    return r;
  }

  private StoredMatrix finest() {
    return levels.get(0);
  }
}
