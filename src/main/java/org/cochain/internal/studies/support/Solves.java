package org.cochain.internal.studies.support;

import java.util.List;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.method.Methods;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.krylov.Monitor;

/** Solves from zero, for studies that need only the outcome. All is collective. */
public final class Solves {
  private static final Monitor SILENT = (step, residual) -> {};

  private Solves() {}

  public static PreparedSolver.Outcome by(DiscreteSystem system, String spec, StoppingRule rule) {
    return new PreparedSolver(system, Methods.parse(spec)).solve(rule, SILENT);
  }

  public static PreparedSolver.Outcome by(DiscreteSystem system, String spec) {
    return by(system, spec, StoppingRule.DEFAULT);
  }

  public static KrylovResult by(KrylovMethod method, Vector load, StoppingRule rule) {
    return method.solve(load, Vector.zeros(load.layout()), rule, SILENT);
  }

  /** The fields of a solve that is close enough to test identities on. */
  public static List<DiscreteField> closely(AssembledSystem system) {
    Vector solution = by(system, "auto", new StoppingRule(1e-12, 1000)).solution();
    return List.copyOf(system.fields(solution).values());
  }

  /** The steps, or NaN, which meets no figure, if the solve did not converge. */
  public static double steps(KrylovResult result) {
    return result.converged() ? result.iterations() : Double.NaN;
  }
}
