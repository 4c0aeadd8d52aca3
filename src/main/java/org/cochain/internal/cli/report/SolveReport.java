package org.cochain.internal.cli.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.Solution;

/**
 * The results of {@code solve}, for people and as JSON. With several right-hand sides, the headline
 * figures are those of the worst.
 *
 * @param columns a solution for each right-hand side
 * @param histories for each of them, the relative residual at each iteration
 */
public record SolveReport(List<Solution> columns, List<List<Double>> histories) {
  public Solution worst() {
    return Collections.max(
        columns,
        Comparator.comparing((Solution column) -> !column.converged())
            .thenComparing(Solution::iterations)
            .thenComparing(Solution::relativeResidual));
  }

  public void print(Console console) {
    for (int k = 0; k < columns.size(); k++) {
      Solution column = columns.get(k);
      if (column.removedLoad() > 0) {
        console.printf("projected: a share of %.2e of the load is removed\n", column.removedLoad());
      }
      double condition = column.conditionEstimate();
      console.printf(
          "%s%s after %s: relative residual %.2e%s\n",
          columns.size() == 1 ? "" : "column " + (k + 1) + ": ",
          column.converged() ? "converged" : "stopped",
          Text.count(column.iterations(), "iteration"),
          column.relativeResidual(),
          Double.isNaN(condition) ? "" : Text.format(", condition estimate %.3g", condition));
    }
  }

  /** Why the solve fell short; empty if it did not. */
  public String shortfall() {
    return switch (worst().reason()) {
      case CONVERGED -> "";
      case ITERATION_LIMIT -> "the iteration limit was reached; see --max-iterations";
      case STAGNATED ->
          Text.format(
              "the residual stagnates at %.1e, since rounding allows no smaller one for this"
                  + " system; raise --rtol",
              worst().relativeResidual());
      case INDEFINITE_MATRIX ->
          "the matrix is indefinite, and CG cannot solve it; use MINRES (--krylov minres)";
      case INDEFINITE_PRECONDITIONER ->
          "the preconditioner is not positive definite, which happens when the matrix is"
              + " indefinite; use MINRES with --pc jacobi, or GMRES (--krylov minres or gmres)";
      case NOT_FINITE -> "a value overflowed";
    };
  }

  /** Takes the {@link Job#facts}. */
  public Map<String, Object> facts(long unknowns, Map<String, Object> ofJob) {
    Map<String, Object> facts = outcome(worst());
    facts.put("unknowns", unknowns);
    facts.putAll(ofJob);
    facts.put("residualHistory", histories.get(columns.indexOf(worst())));
    facts.put("columns", columns.stream().map(SolveReport::outcome).toList());
    return facts;
  }

  private static Map<String, Object> outcome(Solution column) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("converged", column.converged());
    facts.put("reason", column.reason().name());
    facts.put("iterations", column.iterations());
    facts.put("relativeResidual", column.relativeResidual());
    facts.put("removedLoad", column.removedLoad());
    facts.put("conditionEstimate", column.conditionEstimate());
    return facts;
  }
}
