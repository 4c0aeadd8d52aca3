package org.cochain.internal.cli;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.DeRhamSystem;

/** The results of {@code solve}, for people and as JSON. */
record SolveReport(
    DeRhamSystem system,
    Engine engine,
    Description tree,
    KrylovResult result,
    double[] history,
    Phases phases) {
  String summary() {
    int ranks = system.communicator().size();
    String condition =
        result.iterations() == 0
            ? ""
            : format(", condition estimate %.3g", result.spectrum().condition());
    return format(
        "%,d unknowns on %d rank%s (%s)\n\n%s\n%s after %d iteration%s: relative residual %.2e%s\n",
        system.unknowns(),
        ranks,
        ranks == 1 ? "" : "s",
        engine,
        tree,
        result.converged() ? "converged" : "stopped",
        result.iterations(),
        result.iterations() == 1 ? "" : "s",
        result.relativeResidual(),
        condition);
  }

  /** Why the solve fell short, if it did. */
  Optional<String> failure() {
    String cause =
        switch (result.reason()) {
          case CONVERGED -> "";
          case ITERATION_LIMIT -> "the iteration limit was reached; see --max-iterations";
          case STAGNATED -> "rounding allows no smaller residual for this system; see --rtol";
          case INDEFINITE_MATRIX ->
              "the matrix is indefinite, or singular with a load outside its range";
          case INDEFINITE_PRECONDITIONER ->
              "the preconditioner is not positive definite, which happens when the matrix is not";
          case NOT_FINITE -> "a value overflowed";
        };
    return result.converged() ? Optional.empty() : Optional.of("not converged: " + cause);
  }

  String json() {
    return Json.object(
        json -> {
          json.name("converged").value(result.converged());
          json.name("reason").value(result.reason().name());
          json.name("iterations").value(result.iterations());
          number(json.name("relativeResidual"), result.relativeResidual());
          number(json.name("conditionEstimate"), result.spectrum().condition());
          json.name("unknowns").value(system.unknowns());
          json.name("ranks").value(system.communicator().size());
          json.name("engine").value(engine.toString());
          for (Map.Entry<String, Double> phase : phases.byName().entrySet()) {
            number(json.name(phase.getKey() + "Seconds"), phase.getValue());
          }
          json.name("residualHistory").beginArray();
          for (double residual : history) {
            number(json, residual);
          }
          json.endArray();
        });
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
