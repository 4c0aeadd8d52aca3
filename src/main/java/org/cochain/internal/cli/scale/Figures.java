package org.cochain.internal.cli.scale;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.cochain.internal.cli.plot.BarChart;
import org.cochain.internal.cli.plot.LineChart;
import org.cochain.internal.cli.plot.LineChart.Line;
import org.cochain.internal.cli.plot.LineChart.Point;
import org.cochain.internal.cli.plot.LineChart.Scale;
import org.cochain.internal.cli.report.Text;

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
    charts.put("time", timing("Set-up plus solve", new Scale("seconds", 10), Measurement::time));
    charts.put(
        "efficiency",
        timing("Efficiency", new Scale("of the smallest run's", 0), results::efficiency));
    return new Section(
        "Time",
        "Efficiency is the unknowns for each rank and second, over those of the smallest run.",
        charts);
  }

  private Section counts() {
    Map<String, String> charts = new LinkedHashMap<>();
    charts.put("iterations", count("Iterations", "iterations", Measurement::iterations));
    charts.put(
        "messages",
        count(
            "Messages of the busiest rank",
            "sent in an iteration",
            run -> run.busiest().messages()));
    charts.put(
        "bytes",
        count(
            "Traffic of the busiest rank",
            "KiB in an iteration",
            run -> run.busiest().bytes() / 0x1p10));
    charts.put(
        "memory", count("Memory of the busiest rank", "MiB held", run -> run.heldBytes() / 0x1p20));
    return new Section(
        "Counts", "These do not depend on the machine, nor on ranks sharing cores.", charts);
  }

  private String timing(String title, Scale y, ToDoubleFunction<Measurement> figure) {
    List<Line> lines =
        lines(
            results.series,
            run -> new Point(run.ranks(), figure.applyAsDouble(run), run.isOversubscribed()));
    return new LineChart(title, RANKS, y, lines, OVERSUBSCRIBED).svg();
  }

  private String count(String title, String unit, ToDoubleFunction<Measurement> figure) {
    List<Line> lines =
        lines(results.series, run -> new Point(run.ranks(), figure.applyAsDouble(run), false));
    return new LineChart(title, RANKS, new Scale(unit, 0), lines, "").svg();
  }

  private static <T> List<Line> lines(Map<String, List<T>> series, Function<T, Point> point) {
    List<Line> lines = new ArrayList<>();
    series.forEach((name, items) -> lines.add(new Line(name, items.stream().map(point).toList())));
    return lines;
  }

  private Section projection() {
    int mostRun = results.all().stream().mapToInt(Measurement::ranks).max().orElseThrow();
    List<Line> lines =
        lines(
            results.projections(),
            point -> new Point(point.ranks(), point.efficiency(), point.ranks() > mostRun));
    Scale x = new Scale("ranks", 10);
    Scale y = new Scale("modelled, not measured", 0);
    LineChart chart =
        new LineChart("Projected efficiency of the solve", x, y, lines, "extrapolated counts");
    return new Section(
        "Projection",
        Text.format(
            "This is a model, not a measurement. An iteration takes the processor time of the"
                + " smallest run, plus %s microseconds for each message of each level's busiest"
                + " rank, its bytes at %s GB/s, and 2 log2 P latencies for each reduction. Beyond"
                + " the runs, the counts follow a + b log P. Set-up, contention and noise are left"
                + " out.",
            (float) (1e6 * results.network.latency()),
            (float) (1e-9 * results.network.bandwidth())),
        Map.of("projection", chart.svg()));
  }

  private static Section details(String name, List<Measurement> runs, String suffix) {
    Map<String, Map<String, Double>> phases = new LinkedHashMap<>();
    Map<String, Map<String, Double>> levels = new LinkedHashMap<>();
    for (Measurement run : runs) {
      String bar = run.ranks() + (run.isOversubscribed() ? "*" : "");
      phases.put(bar, run.seconds());
      levels.put(bar, run.levelSeconds());
    }
    boolean isMarked = runs.stream().anyMatch(Measurement::isOversubscribed);
    String ranks = isMarked ? "ranks (* " + OVERSUBSCRIBED + ")" : "ranks";
    Map<String, String> charts = new LinkedHashMap<>();
    charts.put("residuals" + suffix, histories(runs));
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

  private static String histories(List<Measurement> runs) {
    List<Line> lines = new ArrayList<>();
    for (Measurement run : runs) {
      List<Point> points = new ArrayList<>();
      for (double residual : run.residuals()) {
        points.add(new Point(points.size(), residual, false));
      }
      lines.add(new Line(Text.count(run.ranks(), "rank"), points));
    }
    Scale y = new Scale("relative residual", 10);
    return new LineChart("Residual histories", new Scale("iteration", 0), y, lines, "").svg();
  }
}
