package org.cochain.internal.solve;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.setup.TransferCache;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.cochain.krylov.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * A checked system with its preconditioner built, ready to iterate. All but the getters is
 * collective.
 */
public final class PreparedSolver {
  /**
   * A solution with the story of its iteration.
   *
   * @param removedLoad the share of the load's norm that a projection took away
   */
  public record Outcome(Vector solution, KrylovResult result, double removedLoad) {}

  /** What a refresh takes over: all that does not depend on the values, and AMG's interpolation. */
  private record Reusable(List<DiscreteSpace> spaces, TransferCache transfers) {}

  /** A limit below this was set to stop early, and says nothing of the load. */
  private static final int TELLING_ITERATIONS = 200;

  private final CheckedSystem system;
  private final Recipe recipe;
  private final @Nullable Reusable reusable;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Scheme scheme;
  private final Krylov krylov;
  private final KrylovMethod method;

  /** With the Krylov method that suits the system. */
  public PreparedSolver(DiscreteSystem system, Recipe recipe) {
    this(system, recipe, null);
  }

  /**
   * Without a Krylov method, takes the one that suits the system. It keeps nothing for a refresh.
   */
  public PreparedSolver(DiscreteSystem system, Recipe recipe, @Nullable Krylov krylov) {
    this(system, recipe, krylov, null);
  }

  private PreparedSolver(
      DiscreteSystem given, Recipe recipe, @Nullable Krylov asked, @Nullable Reusable reusable) {
    this.recipe = recipe;
    this.reusable = reusable;
    system = new CheckedSystem(given, asked);
    warnings.addAll(given.warnings());
    Reusable parts =
        reusable == null ? new Reusable(given.newSpaces(), TransferCache.none()) : reusable;
    scheme =
        recipe.scheme(
            context(parts.spaces, new SetupContext.Setup(parts.transfers, warnings)), null);
    krylov = fitting(system.krylov(), asked == null && given.fallsBackOnGmres());
    requireFullRank();
    method = scheme.iteration(krylov, system.operator());
  }

  /** One that keeps what makes {@link #refreshed} quicker than a new set-up. */
  public static PreparedSolver refreshable(
      DiscreteSystem system, Recipe recipe, @Nullable Krylov krylov) {
    return new PreparedSolver(
        system, recipe, krylov, new Reusable(system.newSpaces(), TransferCache.kept()));
  }

  /** The same solver for a system in the same spaces with other values. This one stays usable. */
  public PreparedSolver refreshed(DiscreteSystem changed) {
    return new PreparedSolver(
        inSameSpaces(changed),
        recipe,
        krylov,
        reusable == null ? null : new Reusable(reusable.spaces, reusable.transfers.offeredAgain()));
  }

  private SetupContext context(List<DiscreteSpace> spaces, SetupContext.Setup setup) {
    return system.given().context(system.operator(), spaces, setup);
  }

  /** The method, if it can take the preconditioner. */
  private Krylov fitting(Krylov wanted, boolean mayChange) {
    Optional<String> flaw =
        wanted == Krylov.GMRES ? Optional.empty() : preconditioner().whyNotSpd();
    if (flaw.isPresent() && !mayChange) {
      throw new BadInputException(
          "%s needs a symmetric positive definite preconditioner, but %s; use gmres",
          wanted, flaw.get());
    }
    return flaw.isPresent() ? Krylov.GMRES : wanted;
  }

  private void requireFullRank() {
    long rank = preconditioner().rankBound();
    long free = system.given().unknowns() - system.essential().count();
    if (rank < free) {
      throw new BadInputException(
          "the preconditioner '%s' is singular: it reaches %d of the %d unknowns; add a smoother"
              + " with sum or product",
          preconditioner().describe().label(), rank, free);
    }
  }

  private DiscreteSystem inSameSpaces(DiscreteSystem other) {
    DiscreteSystem own = system.given();
    if (!other.layout().isSame(own.layout()) || !other.degrees().equals(own.degrees())) {
      throw new BadInputException(
          "the solver was built for another space: its system has %d unknowns of form degree %s,"
              + " and this one %d of degree %s, which must also lie on the same ranks",
          own.unknowns(), own.degrees(), other.unknowns(), other.degrees());
    }
    if (!other.signature().equals(own.signature())) {
      throw new BadInputException(
          "the solver was built for another space: a system for it needs the same splines, space"
              + " and essential sides");
    }
    return other;
  }

  /** Solves for the first right-hand side. */
  public Outcome solve(StoppingRule rule, Monitor monitor) {
    return solve(system.given(), system.given().rhs(), rule, monitor, false);
  }

  /**
   * Solves a system in the same spaces with this preconditioner, whose matrix may differ. A load
   * outside the matrix's range is refused, unless it is to be projected.
   */
  public Outcome solve(
      DiscreteSystem other, Vector load, StoppingRule rule, Monitor monitor, boolean projects) {
    boolean isOwn = other.matrix().equals(system.given().matrix());
    CheckedSystem checked = isOwn ? system : new CheckedSystem(inSameSpaces(other), krylov);
    KrylovMethod iteration = isOwn ? method : scheme.iteration(krylov, checked.operator());

    double unit = unitOf(load);
    Vector whole = load.copy();
    whole.scale(1 / unit);
    Vector free = checked.essential().freeLoad(whole);
    double removed = projects ? project(checked.kernel(), free, whole) : 0;
    Vector w = Vector.zeros(other.layout());
    KrylovResult result = iterate(iteration, free, whole.norm(), w, rule, monitor);
    Vector x = scheme.recover(w);
    if (castsDoubtOnLoad(result)) {
      checked.requireCompatible(free, rule.relativeTolerance());
    }
    other.fixGauge(x);
    if (checked.essential().addValues(whole, x)) {
      other.matrix().residual(whole, x, free);
      result = result.withResidual(free.norm() / whole.norm(), rule);
    }
    x.scale(unit);
    return new Outcome(x, result, removed);
  }

  /** A power of two rounds nothing, and keeps the squares of any load in range. */
  private static double unitOf(Vector load) {
    return Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(load.largest())));
  }

  /** Solves for the correction to a guess. The tolerance is still relative to the load. */
  public Outcome solveFrom(Vector guess, StoppingRule rule, boolean projects) {
    DiscreteSystem given = system.given();
    Vector load = projects ? system.kernel().project(given.rhs()) : given.rhs();
    double size = load.norm();
    Vector residual = load.copy();
    given.matrix().residual(load, guess, residual);
    // Essential rows may outweigh all others, as in a solve from zero.
    double goal =
        rule.relativeTolerance() * Math.min(size, system.essential().freeLoad(load).norm());
    double share = goal / residual.norm();
    if (!(share > rule.relativeTolerance())) {
      return solve(given, given.rhs(), rule, (step, norm) -> {}, projects);
    }
    Outcome correction =
        solve(
            given,
            residual,
            new StoppingRule(Math.min(0.5, share), rule.maxIterations()),
            (step, norm) -> {},
            false);
    correction.solution.add(1, guess);
    given.matrix().residual(load, correction.solution, residual);
    double relative = residual.norm() / size;
    residual.set(load);
    residual.add(-1, given.rhs());
    return new Outcome(
        correction.solution,
        correction.result.withResidual(relative, rule),
        residual.norm() / given.rhs().norm());
  }

  /** Changes both forms of the load, and returns the share that is removed. */
  private static double project(NullSpace kernel, Vector free, Vector whole) {
    double before = free.norm();
    Vector projected = kernel.project(free);
    free.add(-1, projected);
    double removed = free.norm();
    whole.add(-1, free);
    free.set(projected);
    return removed == 0 ? 0 : removed / before;
  }

  /**
   * Meets the tolerance against the smaller of the two loads, so that heavy essential rows do not
   * end the iteration early.
   */
  private static KrylovResult iterate(
      KrylovMethod iteration,
      Vector free,
      double wholeNorm,
      Vector x,
      StoppingRule rule,
      Monitor monitor) {
    double share = wholeNorm == 0 ? 1 : free.norm() / wholeNorm;
    return iteration.solve(
        free,
        x,
        new StoppingRule(rule.relativeTolerance() / Math.max(1, share), rule.maxIterations()),
        (step, residual) -> monitor.iterationDone(step, share * residual));
  }

  private static boolean castsDoubtOnLoad(KrylovResult result) {
    return result.reason() == StopReason.ITERATION_LIMIT
        ? result.iterations() >= TELLING_ITERATIONS
        : !result.converged();
  }

  public Preconditioner preconditioner() {
    return scheme.preconditioner();
  }

  /** A scheme may iterate on another operator. Its map for A itself is then built apart. */
  public HostedPreconditioner hosted() {
    return new HostedPreconditioner(
        system.given(),
        () ->
            scheme.augmented().isEmpty()
                ? preconditioner()
                : recipe.build(context(system.given().newSpaces(), SetupContext.Setup.once())));
  }

  /** Remarks on the mesh, and on choices that could not be followed as meant. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The solver tree. */
  public Description describe() {
    return Description.of(krylov.name(), preconditioner().describe());
  }
}
