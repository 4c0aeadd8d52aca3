package org.cochain.internal.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.AssembledSystem;

/**
 * The results of {@code solve}, for people and as JSON. With several right-hand sides, the headline
 * figures are those of the worst.
 */
record SolveReport(
    AssembledSystem system, Engine engine, Description tree, List<Column> columns, Phases phases) {
  /** The solve for one right-hand side. */
  record Column(Vector solution, KrylovResult result, double removedLoad, double[] history) {}

  private Column worst() {
    return Collections.max(
        columns,
        Comparator.comparing((Column column) -> !column.result.converged())
            .thenComparing(column -> column.result.iterations())
            .thenComparing(column -> column.result.relativeResidual()));
  }

  String summary() {
    int ranks = system.communicator().size();
    StringBuilder text =
        new StringBuilder(
            format(
                "%,d unknowns on %d rank%s (%s)\n\n%s\n",
                system.unknowns(), ranks, ranks == 1 ? "" : "s", engine, tree));
    for (int k = 0; k < columns.size(); k++) {
      KrylovResult result = columns.get(k).result;
      if (columns.get(k).removedLoad > 0) {
        text.append(
            format(
                "projected: a share of %.2e of the load is removed\n", columns.get(k).removedLoad));
      }
      double condition = result.spectrum().condition();
      text.append(
          format(
              "%s%s after %d iteration%s: relative residual %.2e%s\n",
              columns.size() == 1 ? "" : "column " + (k + 1) + ": ",
              result.converged() ? "converged" : "stopped",
              result.iterations(),
              result.iterations() == 1 ? "" : "s",
              result.relativeResidual(),
              Double.isNaN(condition) ? "" : format(", condition estimate %.3g", condition)));
    }
    return text.toString();
  }

  /** Why the solve fell short, if it did. */
  Optional<String> failure() {
    KrylovResult result = worst().result;
    String cause =
        switch (result.reason()) {
          case CONVERGED -> "";
          case ITERATION_LIMIT -> "the iteration limit was reached; see --max-iterations";
          case STAGNATED ->
              format(
                  "the residual stagnates at %.1e, since rounding allows no smaller one for this"
                      + " system; raise --rtol",
                  result.relativeResidual());
          case INDEFINITE_MATRIX ->
              "the matrix is indefinite, and CG cannot solve it; use MINRES (--krylov minres)";
          case INDEFINITE_PRECONDITIONER ->
              "the preconditioner is not positive definite, which happens when the matrix is"
                  + " indefinite; use MINRES with --pc jacobi, or GMRES (--krylov minres or gmres)";
          case NOT_FINITE -> "a value overflowed";
        };
    return result.converged() ? Optional.empty() : Optional.of("not converged: " + cause);
  }

  String json() {
    return Json.object(
        json -> {
          outcome(json, worst());
          json.name("unknowns").value(system.unknowns());
          json.name("ranks").value(system.communicator().size());
          json.name("engine").value(engine.toString());
          json.name("solver").value(tree.toString());
          for (Map.Entry<String, Double> phase : phases.byName().entrySet()) {
            number(json.name(phase.getKey() + "Seconds"), phase.getValue());
          }
          json.name("residualHistory").beginArray();
          for (double residual : worst().history) {
            number(json, residual);
          }
          json.endArray();
          json.name("columns").beginArray();
          for (Column column : columns) {
            outcome(json.beginObject(), column);
            json.endObject();
          }
          json.endArray();
        });
  }

  private static void outcome(JsonWriter json, Column column) throws IOException {
    KrylovResult result = column.result;
    json.name("converged").value(result.converged());
    json.name("reason").value(result.reason().name());
    json.name("iterations").value(result.iterations());
    number(json.name("relativeResidual"), result.relativeResidual());
    number(json.name("removedLoad"), column.removedLoad);
    number(json.name("conditionEstimate"), result.spectrum().condition());
  }

  /** JSON has no NaN or infinity. */
  private static void number(JsonWriter json, double value) throws IOException {
    if (Double.isFinite(value)) {
      json.value(value);
    } else {
      json.nullValue();
    }
  }

  private static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }
}
