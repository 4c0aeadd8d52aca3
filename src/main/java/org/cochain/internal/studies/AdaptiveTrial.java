package org.cochain.internal.studies;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.Formulation;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.adapt.AdaptiveLoop;
import org.cochain.internal.solver.adapt.Goal;
import org.cochain.internal.solver.adapt.Slope;
import org.cochain.internal.solver.adapt.Step;
import org.cochain.internal.solver.adapt.Strategy;
import org.cochain.internal.solver.spec.PreconditionerChoice;

/**
 * The record of an adaptive loop. All is collective.
 *
 * @param tenth the first meshes with a tenth of the unknowns that were asked for
 */
record AdaptiveTrial(Formulation problem, List<Row> rows, Hierarchy tenth, Hierarchy last) {

  private static final double SLACK = 0.05;

  /** One step, with what a study measures on it. */
  record Row(long unknowns, long cells, double estimate, double measured) {}

  /**
   * The unknowns that a level asks for. Level 5 has a million in the plane, and a third of that in
   * space.
   */
  static long size(int dimension, int level) {
    return (long) ((dimension == 2 ? 1e6 : 3e5) * Math.pow(dimension == 2 ? 4 : 2.5, level - 5));
  }

  /** The load of the problems in space. */
  static double[] swirl(double[] x) {
    return new double[] {x[0] - x[1], x[0] + x[1], x[2]};
  }

  static Goal upTo(long unknowns, double theta) {
    return new Goal(0, unknowns, 1000, theta);
  }

  static AdaptiveTrial run(
      Hierarchy start,
      Formulation problem,
      Strategy strategy,
      Goal goal,
      ToDoubleFunction<Step> measure) {
    List<Row> rows = new ArrayList<>();
    List<Hierarchy> large = new ArrayList<>();
    AdaptiveLoop.Result result =
        AdaptiveLoop.run(
            start,
            problem,
            strategy,
            goal,
            AdaptiveLoop.Solving.DEFAULT,
            step -> {
              rows.add(
                  new Row(
                      step.system().unknowns(),
                      step.cells(),
                      step.total(),
                      measure.applyAsDouble(step)));
              if (large.isEmpty()
                  && 10 * step.system().unknowns()
                      >= Objects.requireNonNullElse(goal.unknowns(), 0L)) {
                large.add(step.meshes());
              }
            });
    result
        .shortfall()
        .ifPresent(
            reason -> {
              throw new BadInputException("an adaptive loop stopped early: %s", reason);
            });
    return new AdaptiveTrial(problem, rows, large.get(0), result.last().meshes());
  }

  static AdaptiveTrial run(Hierarchy start, Formulation problem, Strategy strategy, Goal goal) {
    return run(start, problem, strategy, goal, step -> 0);
  }

  Row lastRow() {
    return rows.get(rows.size() - 1);
  }

  double slope(ToDoubleFunction<Row> quantity) {
    return Slope.overLastDecade(rows, Row::unknowns, quantity);
  }

  /** The estimate's slope must be the best of the lowest order. */
  void checkSlope(Findings findings, String what) {
    findings.within(
        what + ": slope of the estimate",
        -1.0 / last.finest().dimension(),
        SLACK,
        slope(Row::estimate));
  }

  /**
   * Uniform refinement approaches a corner's slope only as that corner's share of the estimate
   * grows. So the slope must be on its way there, and the worst cell must have it already.
   */
  static void checkUniformDrift(
      Findings findings,
      Hierarchy start,
      Formulation problem,
      Strategy strategy,
      long unknowns,
      double limit) {
    AdaptiveTrial trial =
        run(
            start,
            problem,
            strategy,
            upTo(unknowns, 1),
            step ->
                Math.sqrt(
                    start
                        .finest()
                        .communicator()
                        .allReduce(
                            DoubleStream.of(step.estimate().indicators()).max().orElse(0),
                            Reduction.MAX)));
    double before =
        Slope.overLastDecade(
            trial.rows.subList(0, trial.rows.size() - 2), Row::unknowns, Row::estimate);
    double last = trial.slope(Row::estimate);
    findings.check(
        "uniform: slope of the estimate",
        "drifts to " + Findings.rounded(limit),
        Findings.rounded(before, last),
        before < last && last < limit + SLACK);
    findings.within("uniform: slope of the worst cell's", limit, SLACK, trial.slope(Row::measured));
  }

  /**
   * The counts from zero, under the V-cycles of the bisection history, over the last tenfold rise
   * in size.
   */
  void checkColdCounts(Findings findings, String what) {
    findings.growth(
        what + ": MINRES from zero",
        Stream.of(tenth, last)
            .map(
                meshes ->
                    new PreparedSolver(
                            problem.assemble(meshes),
                            PreconditionerChoice.parse("diagonal(vcycle)"))
                        .solve(new StoppingRule(1e-6, 1000), (step, residual) -> {})
                        .result()
                        .iterations())
            .toList());
  }

  /**
   * On uniform meshes from h = 1/4, the error and the estimate must have an order, and their ratio
   * must settle.
   */
  static void checkUniform(
      Communicator world,
      Findings findings,
      String what,
      Uniform meshes,
      Formulation problem,
      Strategy strategy,
      ToDoubleFunction<Step> error) {
    List<Row> rows =
        IntStream.of(meshes.sizes)
            .mapToObj(
                n ->
                    run(
                            StudyMeshes.builtIn(world, meshes.shape + ":" + n),
                            problem,
                            strategy,
                            new Goal(0, null, 0, null),
                            error)
                        .lastRow())
            .toList();
    int order = problem.data().polynomials().order();
    findings.order(
        what + ": order of the error",
        order,
        0.1,
        meshes.sizes,
        rows.stream().map(Row::measured).toList());
    findings.order(
        what + ": order of the estimate",
        order,
        0.1,
        meshes.sizes,
        rows.stream().map(Row::estimate).toList());
    double[] ratios =
        rows.stream()
            .skip(rows.size() - 3L)
            .mapToDouble(row -> row.estimate / row.measured)
            .toArray();
    findings.check(
        what + ": estimate / error",
        "moves under 20%",
        Findings.rounded(ratios),
        spread(DoubleStream.of(ratios)) < 1.2);
  }

  /** Built-in meshes, by their cells along a side. */
  record Uniform(String shape, int[] sizes) {
    static Uniform of(int dimension, int level) {
      int[] sizes =
          IntStream.rangeClosed(2, dimension == 2 ? level + 3 : Math.max(4, level))
              .map(k -> 1 << k)
              .toArray();
      return new Uniform(dimension == 2 ? "square" : "cube", sizes);
    }
  }

  /** The largest figure over the least. */
  static double spread(DoubleStream figures) {
    DoubleSummaryStatistics range = figures.summaryStatistics();
    return range.getMax() / range.getMin();
  }
}
