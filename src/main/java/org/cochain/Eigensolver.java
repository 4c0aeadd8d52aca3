package org.cochain;

import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.solver.eigen.Pencil;
import org.cochain.internal.solver.eigen.PreparedEigensolver;

/**
 * Finds the lowest modes of alpha (du, dv) = lambda beta (u, v), without those of the derivative's
 * kernel. It is immutable: each setting returns a new solver.
 */
public final class Eigensolver {
  private final Pencil pencil;
  private final Preconditioner preconditioner;
  private final StoppingRule rule;

  private Eigensolver(Pencil pencil, Preconditioner preconditioner, StoppingRule rule) {
    this.pencil = pencil;
    this.preconditioner = preconditioner;
    this.rule = rule;
  }

  /** Collective. Takes a problem of one field without sources, whose coefficients are positive. */
  public static Eigensolver of(Problem problem) {
    return new Eigensolver(problem.pencil(), Preconditioner.of("auto"), StoppingRule.DEFAULT);
  }

  /** Collective. Takes a system that was read with a {@link MatrixFiles#mass}. */
  public static Eigensolver of(LinearSystem system) {
    return new Eigensolver(
        Pencil.of(system.equations.assembled("an eigenproblem")),
        Preconditioner.of("auto"),
        StoppingRule.DEFAULT);
  }

  /** Sets the preconditioner, which is {@code auto} by default. */
  public Eigensolver preconditioner(Preconditioner recipe) {
    return new Eigensolver(pencil, recipe, rule);
  }

  /** Sets the bound on each mode's relative residual, which is 1e-8 by default. */
  public Eigensolver tolerance(double relative) {
    return new Eigensolver(
        pencil, preconditioner, new StoppingRule(relative, rule.maxIterations()));
  }

  /** Sets the iteration limit, which is 1000 by default. */
  public Eigensolver maxIterations(int limit) {
    return new Eigensolver(
        pencil, preconditioner, new StoppingRule(rule.relativeTolerance(), limit));
  }

  /** Collective. A search that falls short does not throw: ask {@link Modes#converged}. */
  public Modes solve(int count) {
    return new Modes(
        pencil,
        new PreparedEigensolver(pencil, preconditioner.choice)
            .solve(count, rule, (iteration, residual) -> {}));
  }
}
