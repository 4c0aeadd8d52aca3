package org.cochain.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cochain.internal.cli.plot.LineChart;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.solver.adapt.AdaptiveLoop;
import org.cochain.internal.solver.adapt.Slope;
import org.cochain.internal.solver.adapt.Step;
import org.cochain.internal.solver.adapt.Strategy;

/**
 * The steps of {@code adapt}: as a table, a plot and JSON. It keeps their figures, and not their
 * meshes.
 */
final class AdaptReport {
  private record Row(
      long cells,
      long unknowns,
      double estimate,
      KrylovResult result,
      double imbalance,
      Step.Seconds seconds) {}

  private final Strategy strategy;
  private final List<Row> rows = new ArrayList<>();

  AdaptReport(Strategy strategy) {
    this.strategy = strategy;
  }

  /** Returns the step's line of the table. Step 0 begins a new one. */
  String add(Step step) {
    rows.subList(step.number(), rows.size()).clear();
    Row row =
        new Row(
            step.cells(),
            step.system().unknowns(),
            step.total(),
            step.outcome().result(),
            step.imbalance(),
            step.seconds());
    rows.add(row);
    return (step.number() == 0
            ? "step        cells     unknowns    estimate  iterations  residual  imbalance "
                + " seconds\n"
            : "")
        + String.format(
            Locale.ROOT,
            "%4d %,12d %,12d %11.3e %11d %9.1e %9.1f%% %8.2f\n",
            step.number(),
            row.cells,
            row.unknowns,
            row.estimate,
            row.result.iterations(),
            row.result.relativeResidual(),
            100 * row.imbalance,
            row.seconds.sum());
  }

  private double slope() {
    return Slope.overLastDecade(rows, Row::unknowns, Row::estimate);
  }

  private double seconds() {
    return rows.stream().mapToDouble(row -> row.seconds.sum()).sum();
  }

  String summary() {
    return String.format(
        Locale.ROOT,
        "estimate %.3e by the strategy %s, after %d step%s and %.2f s%s\n",
        rows.get(rows.size() - 1).estimate,
        strategy,
        rows.size() - 1,
        rows.size() == 2 ? "" : "s",
        seconds(),
        Double.isFinite(slope())
            ? String.format(Locale.ROOT, "; it falls as unknowns^%.2f", slope())
            : "");
  }

  String plot() {
    String label =
        strategy
            + (Double.isFinite(slope()) ? String.format(Locale.ROOT, ", slope %.2f", slope()) : "");
    List<LineChart.Point> points =
        rows.stream()
            .map(
                row ->
                    new LineChart.Point(
                        (double) row.unknowns, row.estimate, !row.result.converged()))
            .toList();
    return new LineChart(
            "Estimated error",
            new LineChart.Scale("unknowns", 10),
            new LineChart.Scale("estimate", 10),
            List.of(new LineChart.Line(label, points)),
            "the solve missed its tolerance")
        .svg();
  }

  /** The outermost figures are those of the last step. */
  String json(AdaptiveLoop.Result result, Map<String, Object> ofRun) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("converged", result.shortfall().isEmpty());
    result.shortfall().ifPresent(reason -> facts.put("shortfall", reason));
    facts.put("strategy", strategy.toString());
    facts.putAll(facts(rows.get(rows.size() - 1)));
    facts.put("slope", slope());
    facts.put("loopSeconds", seconds());
    facts.putAll(ofRun);
    facts.put("steps", rows.stream().map(AdaptReport::facts).toList());
    return Json.of(facts);
  }

  private static Map<String, Object> facts(Row row) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("cells", row.cells);
    facts.put("unknowns", row.unknowns);
    facts.put("estimate", row.estimate);
    facts.put("reason", row.result.reason().name());
    facts.put("iterations", row.result.iterations());
    facts.put("relativeResidual", row.result.relativeResidual());
    facts.put("imbalance", row.imbalance);
    facts.put("refineSeconds", row.seconds.refine());
    facts.put("assemblySeconds", row.seconds.assembly());
    facts.put("setupSeconds", row.seconds.setup());
    facts.put("solveSeconds", row.seconds.solve());
    facts.put("estimateSeconds", row.seconds.estimate());
    return facts;
  }
}
