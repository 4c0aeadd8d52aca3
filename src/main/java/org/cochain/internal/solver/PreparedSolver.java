package org.cochain.internal.solver;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.amg.Coarsenings;
import org.cochain.internal.precond.hodge.HodgeLaplacian;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.PolynomialSpace;
import org.cochain.internal.solver.spec.HodgeChoice;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.internal.solver.spec.Target;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.cochain.krylov.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * A checked system with its preconditioner built, ready to iterate. All but the getters is
 * collective.
 */
public final class PreparedSolver implements SystemSolver {
  /**
   * A solution with the story of its iteration.
   *
   * @param removedLoad the share of the load's norm that a projection took away
   */
  public record Outcome(Vector solution, KrylovResult result, double removedLoad) {}

  /** What a refresh takes over: all that does not depend on the values, and AMG's interpolation. */
  private record Reusable(List<DiscreteSpace> spaces, Coarsenings coarsenings) {}

  /** A limit below this was set to stop early, and says nothing of the load. */
  private static final int TELLING_ITERATIONS = 200;

  private static final String FOR_OTHERS = "a solver that was built for elements";

  private final CheckedSystem system;
  private final PreconditionerChoice choice;
  private final @Nullable Reusable reusable;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Preconditioner preconditioner;
  private final KrylovMethod method;

  /** What is iterated on in place of the matrix, under the auxiliary scheme. */
  private final @Nullable HodgeLaplacian auxiliary;

  /** With the Krylov method that suits the system. */
  public PreparedSolver(AssembledSystem system, PreconditionerChoice choice) {
    this(system, choice, null);
  }

  /** Without a Krylov method, takes the one that suits the system. */
  public PreparedSolver(
      AssembledSystem system, PreconditionerChoice choice, @Nullable Krylov krylov) {
    this(choice, new CheckedSystem(system, krylov), null);
  }

  private PreparedSolver(
      PreconditionerChoice choice, CheckedSystem system, @Nullable Reusable reusable) {
    this.system = system;
    this.choice = choice;
    this.reusable = reusable;
    warnings.addAll(system.warnings());
    Reusable parts =
        reusable == null
            ? new Reusable(system.given().newSpaces(), Coarsenings.forgotten())
            : reusable;
    Target target =
        system.symmetric().target(parts.spaces, new Target.Setup(parts.coarsenings, warnings));
    HodgeChoice.Scheme scheme =
        choice
            .auxiliaryScheme()
            .filter(
                hodge -> target.fields() == null && !(target.space() instanceof PolynomialSpace))
            .map(hodge -> hodge.forSource(target))
            .orElse(null);
    auxiliary = scheme == null ? null : scheme.laplacian();
    preconditioner = scheme == null ? choice.build(target) : scheme.preconditioner();
    requireUsablePreconditioner();
    method = methodFor(target.matrix());
  }

  private KrylovMethod methodFor(SystemMatrix a) {
    return auxiliary == null
        ? KrylovMethod.of(system.krylov(), a.packed(), a.sparse(), preconditioner)
        : KrylovMethod.of(
            system.krylov(), auxiliary, auxiliary.afterRecovery(a.sparse()), preconditioner);
  }

  /** One that keeps what makes {@link #refreshed} quicker than a new set-up. */
  public static PreparedSolver refreshable(
      AssembledSystem system, PreconditionerChoice choice, @Nullable Krylov krylov) {
    return new PreparedSolver(
        choice,
        new CheckedSystem(system, krylov),
        new Reusable(system.newSpaces(), Coarsenings.kept()));
  }

  @Override
  public PreparedSolver refreshed(DiscreteSystem changed) {
    return new PreparedSolver(
        choice,
        inSameSpaces(changed.assembled(FOR_OTHERS)),
        reusable == null
            ? null
            : new Reusable(reusable.spaces, reusable.coarsenings.offeredAgain()));
  }

  static void requireFit(Krylov krylov, Preconditioner b) {
    Optional<String> flaw = krylov == Krylov.GMRES ? Optional.empty() : b.flaw();
    if (flaw.isPresent()) {
      throw new BadInputException(
          "%s needs a symmetric positive definite preconditioner, but %s; use gmres",
          krylov, flaw.get());
    }
  }

  private void requireUsablePreconditioner() {
    requireFit(system.krylov(), preconditioner);
    long rank = preconditioner.mostRank();
    long free = system.given().unknowns() - system.essential().count();
    if (rank < free) {
      throw new BadInputException(
          "the preconditioner '%s' is singular: it reaches %d of the %d unknowns; add a smoother"
              + " with sum or product",
          preconditioner.describe().label(), rank, free);
    }
  }

  private CheckedSystem inSameSpaces(AssembledSystem other) {
    AssembledSystem own = system.given();
    if (!other.matrix().range().isSame(own.matrix().range())
        || !other.degrees().equals(own.degrees())) {
      throw new BadInputException(
          "the solver was built for another space: its system has %d unknowns of form degree %s,"
              + " and this one %d of degree %s, which must also lie on the same ranks",
          own.unknowns(), own.degrees(), other.unknowns(), other.degrees());
    }
    return new CheckedSystem(other, system.krylov());
  }

  /** Solves for the first right-hand side. */
  public Outcome solve(StoppingRule rule, Monitor monitor) {
    return solve(system.given(), system.given().rhs(), rule, monitor, false);
  }

  @Override
  public Outcome solve(
      DiscreteSystem given, Vector load, StoppingRule rule, Monitor monitor, boolean projects) {
    AssembledSystem other = given.assembled(FOR_OTHERS);
    boolean isOwn = other.matrix().equals(system.given().matrix());
    CheckedSystem checked = isOwn ? system : inSameSpaces(other);
    SparseMatrix a = checked.symmetric().matrix();
    KrylovMethod iteration = isOwn ? method : methodFor(SystemMatrix.of(a));

    double unit = unitOf(load);
    Vector whole = load.copy();
    whole.scale(1 / unit);
    Vector free = checked.essential().freeLoad(whole);
    double removed = projects ? project(checked.kernel(), free, whole) : 0;
    Vector w = Vector.zeros(a.range());
    KrylovResult result = iterate(iteration, free, whole.norm(), w, rule, monitor);
    Vector x = auxiliary == null ? w : auxiliary.recover(w);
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
  static double unitOf(Vector load) {
    return Math.scalb(1.0, Math.max(Double.MIN_EXPONENT, Math.getExponent(load.largest())));
  }

  /** Solves for the correction to a guess. The tolerance is still relative to the load. */
  public Outcome solveFrom(Vector guess, StoppingRule rule, boolean projects) {
    AssembledSystem given = system.given();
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
  private static double project(Kernel kernel, Vector free, Vector whole) {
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

  static boolean castsDoubtOnLoad(KrylovResult result) {
    return result.reason() == StopReason.ITERATION_LIMIT
        ? result.iterations() >= TELLING_ITERATIONS
        : !result.converged();
  }

  public Preconditioner preconditioner() {
    return preconditioner;
  }

  /** The auxiliary scheme iterates on another operator, so its map for A itself is built apart. */
  @Override
  public HostedPreconditioner hosted() {
    return new HostedPreconditioner(
        system.given(),
        () ->
            auxiliary == null
                ? preconditioner
                : choice.build(
                    system.symmetric().target(system.given().newSpaces(), Target.Setup.once())));
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public Description describe() {
    return Description.of(system.krylov().name(), preconditioner.describe());
  }
}
