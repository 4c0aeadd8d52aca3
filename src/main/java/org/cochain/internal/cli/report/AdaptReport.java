package org.cochain.internal.cli.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.AdaptiveStep;
import org.cochain.Solution;
import org.cochain.internal.cli.plot.LineChart;

/**
 * The steps of {@code adapt}: as a table, a plot and JSON. It keeps their figures, and not their
 * meshes.
 */
public final class AdaptReport {
  private record Row(Map<String, Object> facts, LineChart.Point point, double seconds) {}

  private final List<Row> rows = new ArrayList<>();

  /** Prints the step's line of the table. Step 0 begins a new table. */
  public void add(AdaptiveStep step, Console console) {
    if (step.number() == 0) {
      rows.clear();
      console.print(
          "step        cells     unknowns    estimate  iterations  residual  imbalance  seconds\n");
    }
    Solution solution = step.solution();
    double seconds = step.seconds().values().stream().mapToDouble(phase -> phase).sum();
    LineChart.Point point =
        new LineChart.Point((double) step.unknowns(), step.estimate(), !solution.converged());
    rows.add(new Row(facts(step), point, seconds));
    console.printf(
        "%4d %,12d %,12d %11.3e %11d %9.1e %9.1f%% %8.2f\n",
        step.number(),
        step.mesh().cells(),
        step.unknowns(),
        step.estimate(),
        solution.iterations(),
        solution.relativeResidual(),
        100 * step.imbalance(),
        seconds);
  }

  private double seconds() {
    return rows.stream().mapToDouble(Row::seconds).sum();
  }

  public String summary(AdaptiveStep last) {
    return Text.format(
        "estimate %.3e by the strategy %s, after %s and %.2f s%s\n",
        last.estimate(),
        last.strategy(),
        Text.count(last.number(), "step"),
        seconds(),
        slope("; it falls as unknowns^%.2f", last));
  }

  public String plot(AdaptiveStep last) {
    String label = last.strategy() + slope(", slope %.2f", last);
    return new LineChart(
            "Estimated error",
            new LineChart.Scale("unknowns", 10),
            new LineChart.Scale("estimate", 10),
            List.of(new LineChart.Line(label, rows.stream().map(Row::point).toList())),
            "the solve missed its tolerance")
        .svg();
  }

  private static String slope(String format, AdaptiveStep step) {
    return Double.isFinite(step.slope()) ? Text.format(format, step.slope()) : "";
  }

  /** Takes the {@link Job#facts}. The outermost figures are those of the last step. */
  public Map<String, Object> facts(AdaptiveStep last, Map<String, Object> ofJob) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("converged", last.shortfall().isEmpty());
    last.shortfall().ifPresent(reason -> facts.put("shortfall", reason));
    facts.put("strategy", last.strategy());
    facts.putAll(facts(last));
    facts.put("slope", last.slope());
    facts.put("loopSeconds", seconds());
    facts.putAll(ofJob);
    facts.put("steps", rows.stream().map(Row::facts).toList());
    return facts;
  }

  private static Map<String, Object> facts(AdaptiveStep step) {
    Solution solution = step.solution();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("cells", step.mesh().cells());
    facts.put("unknowns", step.unknowns());
    facts.put("estimate", step.estimate());
    facts.put("reason", solution.reason().name());
    facts.put("iterations", solution.iterations());
    facts.put("relativeResidual", solution.relativeResidual());
    facts.put("imbalance", step.imbalance());
    step.seconds().forEach((phase, seconds) -> facts.put(phase + "Seconds", seconds));
    return facts;
  }
}
