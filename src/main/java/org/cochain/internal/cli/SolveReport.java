package org.cochain.internal.cli;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.DiscreteSystem;

/**
 * The results of {@code solve}, for people and as JSON. With several right-hand sides, the headline
 * figures are those of the worst.
 */
record SolveReport(
    DiscreteSystem system, Engine engine, Description tree, List<Column> columns, Phases phases) {
  /** The solve for one right-hand side. */
  record Column(Vector solution, KrylovResult result, double removedLoad, double[] history) {}

  private Column worst() {
    return Collections.max(
        columns,
        Comparator.comparing((Column column) -> !column.result.converged())
            .thenComparing(column -> column.result.iterations())
            .thenComparing(column -> column.result.relativeResidual()));
  }

  static String heading(DiscreteSystem system, Engine engine, Description tree) {
    int ranks = system.communicator().size();
    return format(
        "%,d unknowns on %d rank%s (%s)\n\n%s\n",
        system.unknowns(), ranks, ranks == 1 ? "" : "s", engine, tree);
  }

  String summary() {
    StringBuilder text = new StringBuilder(heading(system, engine, tree));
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

  /** Collective. */
  String json(Optional<Profile.Summary> profile) {
    Map<String, Object> facts = outcome(worst());
    facts.put("unknowns", system.unknowns());
    facts.putAll(phases.facts(engine, tree));
    facts.put("residualHistory", DoubleStream.of(worst().history).boxed().toList());
    facts.put("columns", columns.stream().map(SolveReport::outcome).toList());
    profile.ifPresent(summary -> facts.put("profile", summary.facts()));
    return Json.of(facts);
  }

  private static Map<String, Object> outcome(Column column) {
    KrylovResult result = column.result;
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("converged", result.converged());
    facts.put("reason", result.reason().name());
    facts.put("iterations", result.iterations());
    facts.put("relativeResidual", result.relativeResidual());
    facts.put("removedLoad", column.removedLoad);
    facts.put("conditionEstimate", result.spectrum().condition());
    return facts;
  }

  private static String format(String format, Object... arguments) {
    return String.format(Locale.ROOT, format, arguments);
  }
}
