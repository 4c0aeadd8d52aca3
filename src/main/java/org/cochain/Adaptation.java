package org.cochain;

import java.util.Optional;
import java.util.function.Consumer;
import org.cochain.internal.solver.adapt.AdaptiveLoop;
import org.cochain.internal.solver.adapt.Goal;
import org.cochain.internal.solver.adapt.Strategy;

/**
 * Refines a problem's mesh of triangles or tetrahedra where its error is largest: it solves,
 * estimates, marks, bisects and rebalances, until a tolerance or a size is reached. With neither,
 * that is 100,000 unknowns. It is immutable: each setting returns a new adaptation.
 */
public final class Adaptation {
  private final Problem problem;
  private final Strategy strategy;
  private final Goal goal;
  private final AdaptiveLoop.Solving solving;

  private Adaptation(Problem problem, Strategy strategy, Goal goal, AdaptiveLoop.Solving solving) {
    this.problem = problem;
    this.strategy = strategy;
    this.goal = goal;
    this.solving = solving;
  }

  /**
   * Takes a problem in one space, or {@code darcy}, {@code hodge}, {@code magnetostatics} or {@code
   * stokes}.
   */
  public static Adaptation of(Problem problem) {
    return new Adaptation(
        problem,
        Strategy.of(null, problem.formulation()),
        Goal.DEFAULT,
        AdaptiveLoop.Solving.DEFAULT);
  }

  private Adaptation with(Goal changed) {
    return new Adaptation(problem, strategy, changed, solving);
  }

  /**
   * Ends once the estimate of the error is at most this. It is absolute, and has the units of the
   * problem's norm.
   */
  public Adaptation tolerance(double estimate) {
    return with(new Goal(estimate, goal.unknowns(), goal.steps(), goal.bulk()));
  }

  /** Ends on the first mesh with at least so many unknowns. */
  public Adaptation unknowns(long count) {
    return with(new Goal(goal.tolerance(), count, goal.steps(), goal.bulk()));
  }

  /** Sets the most refinements, which are 200 by default. */
  public Adaptation maxSteps(int limit) {
    return with(new Goal(goal.tolerance(), goal.unknowns(), limit, goal.bulk()));
  }

  /**
   * Sets the share of the squared estimate that the marked cells hold. By default it is 0.8, or 0.5
   * beyond order 1; 1 refines all.
   */
  public Adaptation theta(double share) {
    return with(new Goal(goal.tolerance(), goal.unknowns(), goal.steps(), share));
  }

  /** Sets the estimator and its marking, by a name that {@code --strategy} takes. */
  public Adaptation strategy(String name) {
    return new Adaptation(problem, Strategy.of(name, problem.formulation()), goal, solving);
  }

  /** Has a preconditioner built anew on each mesh, in place of the V-cycle that grows with them. */
  public Adaptation preconditioner(Preconditioner recipe) {
    return new Adaptation(
        problem,
        strategy,
        goal,
        new AdaptiveLoop.Solving(recipe.choice, null, solving.rule(), solving.projectsLoad()));
  }

  /**
   * Collective. Returns the last step. A loop that falls short does not throw: ask {@link
   * AdaptiveStep#shortfall}.
   */
  public AdaptiveStep run() {
    return run(step -> {});
  }

  /**
   * Collective. The same, with an observer that is shown each step on every rank, and may call
   * collective methods.
   */
  public AdaptiveStep run(Consumer<AdaptiveStep> observer) {
    AdaptiveLoop.Result result =
        AdaptiveLoop.run(
            problem.mesh.domain.meshes("adaptation"),
            problem.formulation(),
            strategy,
            goal,
            solving,
            step -> observer.accept(new AdaptiveStep(problem.mesh, step, Optional.empty())));
    return new AdaptiveStep(problem.mesh, result.last(), result.shortfall());
  }
}
