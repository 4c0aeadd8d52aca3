package org.cochain;

import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.solver.PreconditionerChoice;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.krylov.Monitor;

/**
 * Conjugate gradients with a preconditioner built for one system. A setting returns a new solver
 * that shares the preconditioner, so on each rank only one of them may be solving at a time.
 */
public final class Solver {
  private final LinearSystem system;
  private final PreparedSolver prepared;
  private final StoppingRule rule;
  private final Monitor monitor;

  private Solver(LinearSystem system, PreparedSolver prepared, StoppingRule rule, Monitor monitor) {
    this.system = system;
    this.prepared = prepared;
    this.rule = rule;
    this.monitor = monitor;
  }

  /** Collective. Checks the system and builds the preconditioner that suits its space. */
  public static Solver of(LinearSystem system) {
    return of(system, "auto");
  }

  /**
   * Collective. Takes a preconditioner spec as {@code --pc} does, such as {@code
   * hx(cycle=additive)}.
   */
  public static Solver of(LinearSystem system, String preconditioner) {
    PreparedSolver prepared =
        new PreparedSolver(system.equations, PreconditionerChoice.parse(preconditioner));
    return new Solver(system, prepared, StoppingRule.DEFAULT, (iteration, residual) -> {});
  }

  /** Sets the bound on |b - A x| / |b| in the 2-norm, which is 1e-8 by default. */
  public Solver tolerance(double relative) {
    return new Solver(system, prepared, new StoppingRule(relative, rule.maxIterations()), monitor);
  }

  /** Sets the iteration limit, which is 1000 by default. */
  public Solver maxIterations(int limit) {
    return new Solver(system, prepared, new StoppingRule(rule.relativeTolerance(), limit), monitor);
  }

  /** Sets who is told of each iteration. */
  public Solver monitor(Monitor observer) {
    return new Solver(system, prepared, rule, observer);
  }

  /** Collective. A solve that falls short does not throw: ask {@link Solution#converged}. */
  public Solution solve() {
    return new Solution(system, prepared.solve(rule, monitor));
  }

  /** Returns the solver tree, for people to read. Its form may change between releases. */
  @Override
  public String toString() {
    return prepared.describe().toString();
  }
}
