package org.cochain.internal.solver;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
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
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.internal.solver.spec.Target;
import org.cochain.internal.solver.spec.Unpreconditioned;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * A checked system with its preconditioner built, ready to iterate. All but the getters is
 * collective.
 */
public final class PreparedSolver {
  /** A solution with the story of its iteration. */
  public record Outcome(Vector solution, KrylovResult result) {}

  /** What a refresh takes over: all that does not depend on the values, and AMG's interpolation. */
  private record Reusable(List<DiscreteSpace> spaces, Coarsenings coarsenings) {}

  private final AssembledSystem system;
  private final PreconditionerChoice choice;
  private final Krylov krylov;
  private final @Nullable Reusable reusable;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final Preconditioner preconditioner;
  private final KrylovMethod method;

  /** With the Krylov method that suits the system. */
  public PreparedSolver(AssembledSystem system, PreconditionerChoice choice) {
    this(system, choice, null);
  }

  /** Without a Krylov method, takes the one that suits the system. */
  public PreparedSolver(
      AssembledSystem system, PreconditionerChoice choice, @Nullable Krylov krylov) {
    this(system, choice, krylov, null);
  }

  private PreparedSolver(
      AssembledSystem system,
      PreconditionerChoice choice,
      @Nullable Krylov asked,
      @Nullable Reusable reusable) {
    this.system = system;
    this.choice = choice;
    this.reusable = reusable;
    krylov = Objects.requireNonNullElse(asked, system.isDefinite() ? Krylov.CG : Krylov.MINRES);
    check(system);

    Reusable parts =
        reusable == null ? new Reusable(system.newSpaces(), Coarsenings.forgotten()) : reusable;
    Target target = system.target(parts.spaces, new Target.Setup(parts.coarsenings, warnings));
    preconditioner = choice.build(target);
    requireUsablePreconditioner();
    method = KrylovMethod.of(krylov, target.matrix().packed(), system.matrix(), preconditioner);
  }

  /** One that keeps what makes {@link #refreshed} quicker than a new set-up. */
  public static PreparedSolver refreshable(
      AssembledSystem system, PreconditionerChoice choice, @Nullable Krylov krylov) {
    return new PreparedSolver(
        system, choice, krylov, new Reusable(system.newSpaces(), Coarsenings.kept()));
  }

  /** The same solver for a system in the same spaces with other values. This one stays usable. */
  public PreparedSolver refreshed(AssembledSystem changed) {
    requireSameSpaces(changed);
    return new PreparedSolver(
        changed,
        choice,
        krylov,
        reusable == null
            ? null
            : new Reusable(reusable.spaces, reusable.coarsenings.offeredAgain()));
  }

  private void check(AssembledSystem checked) {
    if (krylov == Krylov.CG && !checked.isDefinite()) {
      throw new BadInputException(
          "CG needs a positive definite matrix, but this problem's is indefinite: use minres or"
              + " gmres");
    }
    if (checked instanceof DeRhamSystem single) {
      SystemChecks.run(single, krylov == Krylov.CG || !(choice instanceof Unpreconditioned));
    }
  }

  private void requireUsablePreconditioner() {
    Optional<String> flaw = krylov == Krylov.GMRES ? Optional.empty() : preconditioner.flaw();
    if (flaw.isPresent()) {
      throw new BadInputException(
          "%s needs a symmetric positive definite preconditioner, but %s; use gmres",
          krylov, flaw.get());
    }
    long rank = preconditioner.mostRank();
    if (rank < system.unknowns()) {
      boolean[] isEssential = system.matrix().uncoupledRows();
      long free =
          system
              .communicator()
              .sum(IntStream.range(0, isEssential.length).filter(row -> !isEssential[row]).count());
      if (rank < free) {
        throw new BadInputException(
            "the preconditioner '%s' is singular: it reaches %d of the %d unknowns; add a smoother"
                + " with sum or product",
            preconditioner.describe().label(), rank, free);
      }
    }
  }

  private void requireSameSpaces(AssembledSystem other) {
    if (!other.matrix().range().isSame(system.matrix().range())
        || !other.degrees().equals(system.degrees())) {
      throw new BadInputException(
          "the solver was built for another space: its system has %d unknowns of form degree %s,"
              + " and this one %d of degree %s, which must also lie on the same ranks",
          system.unknowns(), system.degrees(), other.unknowns(), other.degrees());
    }
  }

  /** Solves for the first right-hand side. */
  public Outcome solve(StoppingRule rule, Monitor monitor) {
    return solve(system, system.rhs(), rule, monitor);
  }

  /**
   * Solves a system in the same spaces with this preconditioner, whose matrix may differ. Starts
   * from the essential values, which so hold exactly and not to a tolerance.
   */
  public Outcome solve(AssembledSystem other, Vector load, StoppingRule rule, Monitor monitor) {
    SparseMatrix a = other.matrix();
    KrylovMethod iteration = method;
    if (!a.equals(system.matrix())) {
      requireSameSpaces(other);
      check(other);
      iteration = KrylovMethod.of(krylov, SystemMatrix.of(a).packed(), a, preconditioner);
    }
    Vector x = Vector.zeros(a.range());
    boolean[] isEssential = a.uncoupledRows();
    double[] diagonal = a.diagonal();
    Arrays.setAll(
        x.values(),
        row -> isEssential[row] && diagonal[row] != 0 ? load.values()[row] / diagonal[row] : 0);
    return new Outcome(x, iteration.solve(load, x, rule, monitor));
  }

  public Preconditioner preconditioner() {
    return preconditioner;
  }

  public Krylov krylov() {
    return krylov;
  }

  /** Remarks on choices that could not be followed as meant. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The solver tree. */
  public Description describe() {
    return Description.of(krylov.name(), preconditioner.describe());
  }
}
