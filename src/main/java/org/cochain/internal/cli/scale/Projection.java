package org.cochain.internal.cli.scale;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.cochain.internal.cli.scale.Measurement.Traffic;
import org.cochain.internal.solve.adapt.Slope;

/**
 * Carries a weak study's counts to more ranks than were run. An iteration takes the processor time
 * of the smallest run plus its traffic in a {@link Network}. Traffic and iterations follow a + b
 * log P, from the largest run on.
 */
final class Projection {
  private static final int FEWEST_RUNS = 3;
  private static final int MOST_RANKS = 100_000;

  private Projection() {}

  /** The efficiency is the solve's, against the smallest run under the same model. */
  record Point(
      int ranks,
      double iterations,
      double messagesPerIteration,
      double solveSeconds,
      double efficiency) {}

  /** Takes a series by rising ranks. Too short a series gives nothing. */
  static List<Point> of(List<Measurement> series, Network network) {
    if (series.size() < FEWEST_RUNS || series.get(0).iterations() == 0) {
      return List.of();
    }

    DoubleUnaryOperator iterations = fit(series, Measurement::iterations);
    DoubleUnaryOperator messages = fit(series, run -> run.path().messages());
    DoubleUnaryOperator bytes = fit(series, run -> run.path().bytes());
    DoubleUnaryOperator reductions = fit(series, run -> run.path().reductions());
    Measurement first = series.get(0);
    List<Point> points = new ArrayList<>();
    for (Measurement run : series) {
      points.add(point(run.ranks(), run.iterations(), run.path(), first, network));
    }
    for (int ranks = 100; ranks <= MOST_RANKS; ranks *= 10) {
      if (ranks > series.get(series.size() - 1).ranks()) {
        Traffic traffic =
            new Traffic(
                messages.applyAsDouble(ranks),
                bytes.applyAsDouble(ranks),
                reductions.applyAsDouble(ranks));
        points.add(point(ranks, iterations.applyAsDouble(ranks), traffic, first, network));
      }
    }
    return points;
  }

  private static Point point(
      int ranks, double iterations, Traffic traffic, Measurement first, Network network) {
    double seconds = iterations * (first.cpuSeconds() + network.seconds(traffic, ranks));
    double base =
        first.iterations() * (first.cpuSeconds() + network.seconds(first.path(), first.ranks()));
    return new Point(ranks, iterations, traffic.messages(), seconds, base / seconds);
  }

  /**
   * Extends a figure from the largest run as a line in log P. To err on the safe side, its slope is
   * the largest of zero, the trend of all runs, and the trend of their larger half.
   */
  private static DoubleUnaryOperator fit(
      List<Measurement> runs, ToDoubleFunction<Measurement> figure) {
    Measurement last = runs.get(runs.size() - 1);
    List<Measurement> largerHalf = runs.subList(runs.size() / 2, runs.size());
    double slope = Math.max(0, Math.max(slope(runs, figure), slope(largerHalf, figure)));
    return ranks -> figure.applyAsDouble(last) + slope * Math.log(ranks / last.ranks());
  }

  /** By least squares in log P. */
  private static double slope(List<Measurement> runs, ToDoubleFunction<Measurement> figure) {
    return Slope.of(
        runs.stream().mapToDouble(run -> Math.log(run.ranks())).toArray(),
        runs.stream().mapToDouble(figure).toArray());
  }
}
