package org.cochain.internal.studies.adaptive;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solve.adapt.Goal;
import org.cochain.internal.solve.adapt.Slope;
import org.cochain.internal.solve.adapt.Step;
import org.cochain.internal.solve.adapt.Strategy;
import org.cochain.internal.studies.adaptive.AdaptiveTrial.Row;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.Formulation;

/**
 * The runs and checks that both adaptive papers call for, under one strategy. All is collective.
 */
record AdaptiveChecks(Communicator world, int level, Findings findings, Strategy strategy) {
  private static final double SLACK = 0.05;

  /** The load of the problems in space. */
  static double[] swirl(double[] x) {
    return new double[] {x[0] - x[1], x[0] + x[1], x[2]};
  }

  /**
   * The unknowns that the level asks for. Level 5 has a million in the plane, and a third of that
   * in space.
   */
  long size(int dimension) {
    return (long) ((dimension == 2 ? 1e6 : 3e5) * Math.pow(dimension == 2 ? 4 : 2.5, level - 5));
  }

  AdaptiveTrial run(Hierarchy start, Formulation problem, long unknowns, double theta) {
    return AdaptiveTrial.run(start, problem, strategy, upTo(unknowns, theta), step -> 0);
  }

  AdaptiveTrial onLShape(
      Formulation problem, long unknowns, double theta, ToDoubleFunction<Step> measure) {
    Hierarchy start = StudyMeshes.builtIn(world, "lshape:1");
    return AdaptiveTrial.run(start, problem, strategy, upTo(unknowns, theta), measure);
  }

  private static Goal upTo(long unknowns, double theta) {
    return new Goal(0, unknowns, 1000, theta);
  }

  /** The estimate's slope must be the best of the lowest order. */
  void slope(String what, AdaptiveTrial trial) {
    double best = -1.0 / trial.last().finest().dimension();
    findings.within(what + ": slope of the estimate", best, SLACK, trial.slope(Row::estimate));
  }

  /**
   * Uniform refinement of the L-shape approaches the corner's slope only as that corner's share of
   * the estimate grows. So the slope must be on its way there, and the worst cell must have it
   * already.
   */
  void uniformDrift(Formulation problem, double limit) {
    AdaptiveTrial trial = onLShape(problem, size(2) / 2, 1, this::worstCell);
    List<Row> earlier = trial.rows().subList(0, trial.rows().size() - 2);
    double before = Slope.overLastDecade(earlier, Row::unknowns, Row::estimate);
    double last = trial.slope(Row::estimate);
    findings.check(
        "uniform: slope of the estimate",
        "drifts to " + Findings.rounded(limit),
        Findings.rounded(before, last),
        before < last && last < limit + SLACK);
    findings.within("uniform: slope of the worst cell's", limit, SLACK, trial.slope(Row::measured));
  }

  private double worstCell(Step step) {
    double own = DoubleStream.of(step.estimate().indicators()).max().orElse(0);
    return Math.sqrt(world.allReduce(own, Reduction.MAX));
  }

  /**
   * The counts from zero, under the V-cycles of the bisection history, over the last tenfold rise
   * in size.
   */
  void coldCounts(String what, AdaptiveTrial trial) {
    StoppingRule rule = new StoppingRule(1e-6, 1000);
    findings.growth(
        what + ": MINRES from zero",
        Stream.of(trial.tenth(), trial.last())
            .map(trial.problem()::assemble)
            .map(system -> Solves.by(system, "diagonal(vcycle)", rule).result().iterations())
            .toList());
  }

  /**
   * On uniform meshes from h = 1/4, the error and the estimate must have an order, and their ratio
   * must settle.
   */
  void uniform(String what, int dimension, Formulation problem, ToDoubleFunction<Step> error) {
    int[] sizes = StudyMeshes.sizes(dimension, level);
    Goal oneSolve = new Goal(0, null, 0, null);
    List<Row> rows =
        IntStream.of(sizes)
            .mapToObj(n -> StudyMeshes.builtIn(world, (dimension == 2 ? "square:" : "cube:") + n))
            .map(mesh -> AdaptiveTrial.run(mesh, problem, strategy, oneSolve, error).lastRow())
            .toList();
    int order = problem.data().polynomials().order();
    findings.order(what + ": order of the error", order, 0.1, sizes, rows, Row::measured);
    findings.order(what + ": order of the estimate", order, 0.1, sizes, rows, Row::estimate);
    double[] ratios = rows.stream().skip(rows.size() - 3L).mapToDouble(Row::efficiency).toArray();
    findings.check(
        what + ": estimate / error",
        "moves under 20%",
        spread(DoubleStream.of(ratios)) < 1.2,
        ratios);
  }

  /** The largest figure over the least. */
  static double spread(DoubleStream figures) {
    DoubleSummaryStatistics range = figures.summaryStatistics();
    return range.getMax() / range.getMin();
  }
}
