package org.cochain;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.solve.eigen.Pencil;
import org.cochain.internal.solve.eigen.PreparedEigensolver;

/**
 * Finds the lowest modes of alpha (du, dv) = lambda beta (u, v), without those of the derivative's
 * kernel. It is immutable: each setting returns a new solver.
 */
public final class Eigensolver {
  private final Pencil pencil;
  private final SolverSettings settings;

  /** A search for some modes, with its preconditioner built. */
  public static final class Search {
    private final Eigensolver solver;
    private final int count;
    private final PreparedEigensolver prepared;

    private Search(Eigensolver solver, int count) {
      PreparedEigensolver.requireCount(count);
      this.solver = solver;
      this.count = count;
      prepared = new PreparedEigensolver(solver.pencil, solver.settings.recipe());
    }

    /** Returns remarks as {@link Solver#warnings} does. */
    public List<String> warnings() {
      return prepared.warnings();
    }

    /** Collective. A search that falls short does not throw: ask {@link Modes#converged}. */
    public Modes run() {
      SolverSettings settings = solver.settings;
      return new Modes(
          solver.pencil,
          prepared.solve(count, settings.rule, settings.monitor),
          prepared.describe());
    }
  }

  private Eigensolver(Pencil pencil, SolverSettings settings) {
    this.pencil = pencil;
    this.settings = settings;
  }

  /** Collective. Takes a problem of one field without sources, whose coefficients are positive. */
  public static Eigensolver of(Problem problem) {
    return new Eigensolver(problem.pencil(), SolverSettings.DEFAULT);
  }

  /** Collective. Takes a system that was read with a {@link MatrixFiles#mass}. */
  public static Eigensolver of(LinearSystem system) {
    return new Eigensolver(Pencil.of(system.equations), SolverSettings.DEFAULT);
  }

  /** Sets the preconditioner, which is {@code auto} by default. */
  public Eigensolver preconditioner(Preconditioner recipe) {
    return new Eigensolver(pencil, settings.preconditioner(recipe));
  }

  /** Sets the bound on each mode's relative residual, which is 1e-8 by default. */
  public Eigensolver tolerance(double relative) {
    return new Eigensolver(pencil, settings.tolerance(relative));
  }

  /** Sets the iteration limit, which is 1000 by default. */
  public Eigensolver maxIterations(int limit) {
    return new Eigensolver(pencil, settings.maxIterations(limit));
  }

  /**
   * Sets the preconditioner, the tolerance, the limit and a monitor at once. The monitor is shown
   * the largest residual among the modes. A Krylov method or a projection of the load is refused.
   */
  public Eigensolver settings(SolverSettings others) {
    if (others.krylov != null || others.projectsLoad) {
      throw new BadInputException("a Krylov method and a projected load do not apply to modes");
    }
    return new Eigensolver(pencil, others);
  }

  /**
   * Collective. Does the set-up of {@link #solve} alone, so that it can be timed, and its warnings
   * read, before the iteration.
   */
  public Search prepare(int count) {
    return new Search(this, count);
  }

  /** Collective. A search that falls short does not throw: ask {@link Modes#converged}. */
  public Modes solve(int count) {
    return prepare(count).run();
  }
}
