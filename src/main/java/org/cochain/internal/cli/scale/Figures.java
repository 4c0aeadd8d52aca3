package org.cochain.internal.cli.scale;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cochain.internal.cli.plot.BarChart;
import org.cochain.internal.cli.plot.LineChart;
import org.cochain.internal.cli.plot.LineChart.Line;
import org.cochain.internal.cli.plot.LineChart.Point;
import org.cochain.internal.cli.plot.LineChart.Scale;

/** The charts of a study. */
record Figures(Results results) {
  private static final Scale RANKS = new Scale("ranks", 2);
  private static final String OVERSUBSCRIBED = "oversubscribed";

  /** A heading, what a reader must know, and SVG charts by the names of their files. */
  record Section(String heading, String remark, Map<String, String> charts) {}

  List<Section> sections() {
    List<Section> sections = new ArrayList<>(List.of(times(), counts()));
    if (!results.projections().isEmpty()) {
      sections.add(projection());
    }
    int number = 0;
    for (Map.Entry<String, List<Measurement>> series : results.series.entrySet()) {
      sections.add(details(series.getKey(), series.getValue(), "-" + ++number));
    }
    return sections;
  }

  private Section times() {
    Map<String, String> charts = new LinkedHashMap<>();
    charts.put(
        "time", overRanks("Set-up plus solve", new Scale("seconds", 10), Measurement::time, true));
    charts.put(
        "efficiency",
        overRanks("Efficiency", new Scale("of the smallest run's", 0), results::efficiency, true));
    return new Section(
        "Time",
        "Efficiency is the unknowns for each rank and second, over those of the smallest run.",
        charts);
  }

  private Section counts() {
    Map<String, String> charts = new LinkedHashMap<>();
    charts.put(
        "iterations",
        overRanks("Iterations", new Scale("iterations", 0), Measurement::iterations, false));
    charts.put(
        "messages",
        overRanks(
            "Messages of the busiest rank",
            new Scale("sent in an iteration", 0),
            run -> run.busiest().messages(),
            false));
    charts.put(
        "bytes",
        overRanks(
            "Traffic of the busiest rank",
            new Scale("KiB in an iteration", 0),
            run -> run.busiest().bytes() / 0x1p10,
            false));
    charts.put(
        "memory",
        overRanks(
            "Memory of the busiest rank",
            new Scale("MiB held", 0),
            run -> run.heldBytes() / 0x1p20,
            false));
    return new Section(
        "Counts", "These do not depend on the machine, nor on ranks sharing cores.", charts);
  }

  private String overRanks(
      String title, Scale y, ToDoubleFunction<Measurement> figure, boolean isTiming) {
    Function<Measurement, Point> point =
        run ->
            new Point(run.ranks(), figure.applyAsDouble(run), isTiming && run.isOversubscribed());
    List<Line> lines = new ArrayList<>();
    results.series.forEach(
        (name, runs) -> lines.add(new Line(name, runs.stream().map(point).toList())));
    return new LineChart(title, RANKS, y, lines, OVERSUBSCRIBED).svg();
  }

  private Section projection() {
    int mostRun = results.all().stream().mapToInt(Measurement::ranks).max().orElseThrow();
    List<Line> lines = new ArrayList<>();
    results
        .projections()
        .forEach(
            (name, points) ->
                lines.add(
                    new Line(
                        name,
                        points.stream()
                            .map(
                                point ->
                                    new Point(
                                        point.ranks(), point.efficiency(), point.ranks() > mostRun))
                            .toList())));
    return new Section(
        "Projection",
        String.format(
            Locale.ROOT,
            "This is a model, not a measurement. An iteration takes the processor time of the"
                + " smallest run, plus %s microseconds for each message of each level's busiest"
                + " rank, its bytes at %s GB/s, and 2 log2 P latencies for each reduction. Beyond"
                + " the runs, the counts follow a + b log P. Set-up, contention and noise are left"
                + " out.",
            (float) (1e6 * results.network.latency()),
            (float) (1e-9 * results.network.bandwidth())),
        Map.of(
            "projection",
            new LineChart(
                    "Projected efficiency of the solve",
                    new Scale("ranks", 10),
                    new Scale("modelled, not measured", 0),
                    lines,
                    "extrapolated counts")
                .svg()));
  }

  private static Section details(String name, List<Measurement> runs, String suffix) {
    List<Line> histories = new ArrayList<>();
    Map<String, Map<String, Double>> phases = new LinkedHashMap<>();
    Map<String, Map<String, Double>> levels = new LinkedHashMap<>();
    for (Measurement run : runs) {
      histories.add(
          new Line(
              run.ranks() + (run.ranks() == 1 ? " rank" : " ranks"),
              IntStream.range(0, run.residuals().size())
                  .mapToObj(k -> new Point(k, run.residuals().get(k), false))
                  .toList()));
      String bar = run.ranks() + (run.isOversubscribed() ? "*" : "");
      phases.put(bar, run.seconds());
      levels.put(bar, run.levelSeconds());
    }
    String ranks =
        "ranks"
            + (runs.stream().anyMatch(Measurement::isOversubscribed)
                ? " (* " + OVERSUBSCRIBED + ")"
                : "");
    Map<String, String> charts = new LinkedHashMap<>();
    charts.put(
        "residuals" + suffix,
        new LineChart(
                "Residual histories",
                new Scale("iteration", 0),
                new Scale("relative residual", 10),
                histories,
                "")
            .svg());
    charts.put("phases" + suffix, new BarChart("Time by phase", ranks, "seconds", phases).svg());
    charts.put(
        "levels" + suffix,
        new BarChart("Solve time by level", ranks, "seconds on rank 0", levels).svg());
    return new Section(
        name,
        "Reading and assembly run once, in a cold JVM. A level's time includes waiting for"
            + " messages.",
        charts);
  }
}
