package org.cochain.internal.cli.scale;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.cli.report.Text;

/** The finished runs of a study, as tables. */
public final class Results {
  final Study study;
  final Network network;

  /** Each series by rising ranks. */
  final Map<String, List<Measurement>> series = new LinkedHashMap<>();

  final List<Study.Run> missing = new ArrayList<>();

  Results(Study study, StudyFolder files, Network network) {
    this.study = study;
    this.network = network;
    for (Study.Run run : study.runs()) {
      Optional<Measurement> measured = files.measurement(run);
      if (measured.isPresent()) {
        series.computeIfAbsent(run.series(), name -> new ArrayList<>()).add(measured.get());
      } else {
        missing.add(run);
      }
    }
  }

  List<Measurement> all() {
    return series.values().stream().flatMap(List::stream).toList();
  }

  /** A run's efficiency against the smallest converged run of its series; NaN if it fell short. */
  double efficiency(Measurement run) {
    return run.converged() ? run.efficiency(converged(run.run().series()).get(0)) : Double.NaN;
  }

  private List<Measurement> converged(String name) {
    return series.getOrDefault(name, List.of()).stream().filter(Measurement::converged).toList();
  }

  /** For each series of a weak study that is long enough. */
  Map<String, List<Projection.Point>> projections() {
    Map<String, List<Projection.Point>> projections = new LinkedHashMap<>();
    if (study.kind() == Study.Kind.WEAK) {
      for (String name : series.keySet()) {
        projections.put(name, Projection.of(converged(name), network));
      }
      projections.values().removeIf(List::isEmpty);
    }
    return projections;
  }

  /** What is wrong with the study, if anything. */
  public Optional<String> shortfall() {
    long failed = all().stream().filter(run -> !run.converged()).count();
    String counts =
        Text.format(
            "of %d runs, %d have no result and %d did not converge",
            study.runs().size(), missing.size(), failed);
    return failed == 0 && missing.isEmpty() ? Optional.empty() : Optional.of(counts);
  }

  private Map<String, Object> row(Measurement run) {
    Map<String, Object> row = new LinkedHashMap<>();
    row.put("series", run.run().series());
    row.put("input", run.run().input());
    row.put("preconditioner", run.run().preconditioner());
    row.put("engine", study.engine());
    row.put("ranks", run.ranks());
    row.put("oversubscribed", run.isOversubscribed());
    row.put("unknowns", run.unknowns());
    row.put("converged", run.converged());
    row.put("iterations", run.iterations());
    run.seconds().forEach((phase, seconds) -> row.put(phase + "Seconds", seconds));
    if (run.converged()) {
      row.put("efficiency", efficiency(run));
    }
    row.put("messagesPerIteration", run.busiest().messages());
    row.put("bytesPerIteration", run.busiest().bytes());
    row.put("reductionsPerIteration", run.busiest().reductions());
    row.put("heldBytes", (long) run.heldBytes());
    row.put("run", run.run().name());
    return row;
  }

  String csv() {
    String header =
        "series,input,preconditioner,engine,ranks,oversubscribed,unknowns,converged,iterations,readSeconds,assemblySeconds,setupSeconds,solveSeconds,efficiency,messagesPerIteration,bytesPerIteration,reductionsPerIteration,heldBytes,run";
    StringBuilder text = new StringBuilder(header + "\n");
    for (Measurement run : all()) {
      Map<String, Object> row = row(run);
      Stream<String> cells =
          Stream.of(header.split(",", -1)).map(column -> cell(row.getOrDefault(column, "")));
      text.append(cells.collect(Collectors.joining(",", "", "\n")));
    }
    return text.toString();
  }

  private static String cell(Object value) {
    String text = value.toString();
    return text.matches("[^,\"\\r\\n]*") ? text : "\"" + text.replace("\"", "\"\"") + "\"";
  }

  Map<String, Object> facts() {
    List<Map<String, Object>> runs = new ArrayList<>();
    for (Measurement run : all()) {
      Map<String, Object> row = row(run);
      row.put("levelSeconds", run.levelSeconds());
      row.put("residualHistory", run.residuals());
      runs.add(row);
    }
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("study", study.kind().toString());
    facts.put("runs", runs);
    facts.put("missing", missing.stream().map(Study.Run::name).toList());
    facts.put("projectionNetwork", network);
    facts.put("projection", projections());
    return facts;
  }

  /** The rows of the table for people, the titles first. */
  List<List<String>> cells() {
    List<List<String>> rows = new ArrayList<>();
    // The last column, which holds remarks, has no title.
    String titles = "input,pc,ranks,unknowns,iterations,setup s,solve s,efficiency,messages,MiB,";
    rows.add(List.of(titles.split(",", -1)));
    for (Measurement run : all()) {
      String figures =
          Text.format(
              "%d %,d %d %.3f %.3f %.2f %.0f %.1f",
              run.ranks(),
              run.unknowns(),
              run.iterations(),
              run.secondsOf("setup"),
              run.secondsOf("solve"),
              efficiency(run),
              run.busiest().messages(),
              run.heldBytes() / 0x1p20);
      List<String> row = new ArrayList<>(List.of(run.run().input(), run.run().preconditioner()));
      row.addAll(List.of(figures.replace("NaN", "-").split(" ", -1)));
      String remark = run.converged() ? "" : "not converged ";
      row.add((run.isOversubscribed() ? remark + "oversubscribed" : remark).strip());
      rows.add(row);
    }
    return rows;
  }

  public String table() {
    List<List<String>> rows = cells();
    StringBuilder text = new StringBuilder("\n");
    for (List<String> row : rows) {
      for (int column = 0; column < row.size() - 1; column++) {
        int index = column;
        int width = rows.stream().mapToInt(other -> other.get(index).length()).max().orElseThrow();
        text.append(Text.format("%" + (column < 2 ? -width : width) + "s  ", row.get(column)));
      }
      text.append(row.get(row.size() - 1)).append('\n');
    }
    return text.toString().replaceAll(" +\n", "\n");
  }
}
