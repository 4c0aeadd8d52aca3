package org.cochain.internal.cli.scale;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * Carries a weak study's counts to more ranks than were run. An iteration takes the processor time
 * of the smallest run plus its traffic in a {@link Network}. Traffic and iterations follow a + b
 * log P, fitted to the larger half of the runs, where the ranks have their full number of
 * neighbours.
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
    List<Measurement> larger = series.subList(series.size() / 2, series.size());
    DoubleUnaryOperator iterations = fit(larger, Measurement::iterations);
    DoubleUnaryOperator messages = fit(larger, run -> run.path().messages());
    DoubleUnaryOperator bytes = fit(larger, run -> run.path().bytes());
    DoubleUnaryOperator reductions = fit(larger, run -> run.path().reductions());
    Measurement first = series.get(0);
    List<Point> points = new ArrayList<>();
    for (Measurement run : series) {
      points.add(point(run.ranks(), run.iterations(), run.path(), first, network));
    }
    for (int ranks = 100; ranks <= MOST_RANKS; ranks *= 10) {
      if (ranks > series.get(series.size() - 1).ranks()) {
        Measurement.Traffic traffic =
            new Measurement.Traffic(
                messages.applyAsDouble(ranks),
                bytes.applyAsDouble(ranks),
                reductions.applyAsDouble(ranks));
        points.add(point(ranks, iterations.applyAsDouble(ranks), traffic, first, network));
      }
    }
    return points;
  }

  private static Point point(
      int ranks,
      double iterations,
      Measurement.Traffic traffic,
      Measurement first,
      Network network) {
    double seconds = iterations * (first.cpuSeconds() + network.seconds(traffic, ranks));
    double base =
        first.iterations() * (first.cpuSeconds() + network.seconds(first.path(), first.ranks()));
    return new Point(ranks, iterations, traffic.messages(), seconds, base / seconds);
  }

  /** Least squares in log P. A falling line is taken as level, since no cost falls for ever. */
  private static DoubleUnaryOperator fit(
      List<Measurement> runs, ToDoubleFunction<Measurement> figure) {
    double meanLog =
        runs.stream().mapToDouble(run -> Math.log(run.ranks())).average().orElseThrow();
    double mean = runs.stream().mapToDouble(figure).average().orElseThrow();
    ToDoubleFunction<Measurement> offset = run -> Math.log(run.ranks()) - meanLog;
    double slope =
        runs.stream()
                .mapToDouble(run -> offset.applyAsDouble(run) * figure.applyAsDouble(run))
                .sum()
            / runs.stream().mapToDouble(run -> Math.pow(offset.applyAsDouble(run), 2)).sum();
    return ranks -> mean + Math.max(0, slope) * (Math.log(ranks) - meanLog);
  }
}
