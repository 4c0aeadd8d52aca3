package org.cochain;

import java.util.function.Consumer;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * How to solve, apart from any system. Each setting is checked at once, so a mistake shows before
 * the work begins. It is immutable, and nothing here is collective.
 */
public final class SolverSettings {
  /**
   * The preconditioner and the Krylov method that suit the system, a tolerance of 1e-8, and at most
   * 1000 iterations.
   */
  public static final SolverSettings DEFAULT = new SolverSettings();

  // Set only on a fresh copy, before it is handed out.
  @Nullable Preconditioner preconditioner;
  @Nullable Krylov krylov;
  StoppingRule rule = StoppingRule.DEFAULT;
  Monitor monitor = (iteration, residual) -> {};
  boolean projectsLoad;
  boolean isRefreshable = true;

  private SolverSettings() {}

  private SolverSettings with(Consumer<SolverSettings> change) {
    SolverSettings copy = new SolverSettings();
    copy.preconditioner = preconditioner;
    copy.krylov = krylov;
    copy.rule = rule;
    copy.monitor = monitor;
    copy.projectsLoad = projectsLoad;
    copy.isRefreshable = isRefreshable;
    change.accept(copy);
    return copy;
  }

  /** Sets the preconditioner. */
  public SolverSettings preconditioner(Preconditioner recipe) {
    return with(copy -> copy.preconditioner = recipe);
  }

  /** Sets the Krylov method. */
  public SolverSettings krylov(Krylov method) {
    return with(copy -> copy.krylov = method);
  }

  /** Sets the bound on |b - A x| / |b| in the 2-norm, which must lie between 0 and 1. */
  public SolverSettings tolerance(double relative) {
    return with(copy -> copy.rule = new StoppingRule(relative, rule.maxIterations()));
  }

  /** Sets the iteration limit. */
  public SolverSettings maxIterations(int limit) {
    return with(copy -> copy.rule = new StoppingRule(rule.relativeTolerance(), limit));
  }

  /** Sets who is told of each iteration. */
  public SolverSettings monitor(Monitor observer) {
    return with(copy -> copy.monitor = observer);
  }

  /** Has each right-hand side projected, as by {@link Solver#projectLoad}. */
  public SolverSettings projectLoad() {
    return with(copy -> copy.projectsLoad = true);
  }

  /**
   * Saves the memory of the levels and transfers that a solver keeps only to speed up {@link
   * Solver#refresh(LinearSystem)}. A refresh then takes as long as the first set-up.
   */
  public SolverSettings withoutReuse() {
    return with(copy -> copy.isRefreshable = false);
  }

  Recipe recipe() {
    return (preconditioner == null ? Preconditioner.of("auto") : preconditioner).choice;
  }
}
