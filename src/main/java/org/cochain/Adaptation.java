package org.cochain;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.cochain.internal.solve.adapt.AdaptiveLoop;
import org.cochain.internal.solve.adapt.Goal;
import org.cochain.internal.solve.adapt.Slope;
import org.cochain.internal.solve.adapt.Strategy;

/**
 * Refines a problem's mesh of triangles or tetrahedra where its error is largest: it solves,
 * estimates, marks, bisects and rebalances, until a tolerance or a size is reached. With neither,
 * that is 100,000 unknowns. It is immutable: each setting returns a new adaptation.
 */
public final class Adaptation {
  private final Problem problem;
  private final Strategy strategy;
  private final Goal goal;
  private final SolverSettings settings;

  private Adaptation(Problem problem, Strategy strategy, Goal goal, SolverSettings settings) {
    this.problem = problem;
    this.strategy = strategy;
    this.goal = goal;
    this.settings = settings;
  }

  /**
   * Takes a problem in one space, or {@code darcy}, {@code hodge}, {@code magnetostatics} or {@code
   * stokes}.
   */
  public static Adaptation of(Problem problem) {
    return new Adaptation(
        problem, Strategy.of(null, problem.formulation()), Goal.DEFAULT, SolverSettings.DEFAULT);
  }

  private Adaptation with(Goal changed) {
    return new Adaptation(problem, strategy, changed, settings);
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

  /**
   * Sets the estimator and its marking, by the name {@code residual}, {@code natural}, {@code
   * smooth-load}, {@code load-first}, {@code two-sets} or {@code one-set}. By default it is the
   * first of these that suits the problem.
   */
  public Adaptation strategy(String name) {
    return new Adaptation(problem, Strategy.of(name, problem.formulation()), goal, settings);
  }

  /** Has a preconditioner built anew on each mesh, in place of the V-cycle that grows with them. */
  public Adaptation preconditioner(Preconditioner recipe) {
    return settings(settings.preconditioner(recipe));
  }

  /**
   * Sets how each mesh is solved, in place of any earlier {@link #preconditioner}. Settings without
   * a preconditioner keep the V-cycle that grows with the meshes. Their monitor is not called.
   */
  public Adaptation settings(SolverSettings others) {
    return new Adaptation(problem, strategy, goal, others);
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
    AdaptiveLoop.Solving solving =
        new AdaptiveLoop.Solving(
            settings.preconditioner == null ? null : settings.recipe(),
            settings.krylov,
            settings.rule,
            settings.projectsLoad);
    List<Point> curve = new ArrayList<>();
    AdaptiveLoop.Result result =
        AdaptiveLoop.run(
            problem.mesh.domain.meshes("adaptation"),
            problem.formulation(),
            strategy,
            goal,
            solving,
            step -> {
              curve.add(new Point(step.system().unknowns(), step.total()));
              observer.accept(
                  shown(new AdaptiveLoop.Result(step, Optional.empty(), List.of()), curve));
            });
    return shown(result, curve);
  }

  private record Point(long unknowns, double estimate) {}

  private AdaptiveStep shown(AdaptiveLoop.Result sofar, List<Point> curve) {
    double slope = Slope.overLastDecade(curve, Point::unknowns, Point::estimate);
    return new AdaptiveStep(problem.mesh, sofar, strategy, slope);
  }
}
