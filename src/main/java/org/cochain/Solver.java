package org.cochain;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Footprint;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.solve.HostedPreconditioner;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.system.input.GivenSystem;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;

/**
 * A Krylov method with a preconditioner built for one system. A setting returns a new solver that
 * shares the preconditioner, so on each rank only one of them may be solving at a time.
 */
public final class Solver {
  private final LinearSystem system;
  private final PreparedSolver prepared;
  private final HostedPreconditioner hosted;
  private final SolverSettings settings;

  private Solver(LinearSystem system, PreparedSolver prepared, SolverSettings settings) {
    this.system = system;
    this.prepared = prepared;
    hosted = prepared.hosted();
    this.settings = settings;
  }

  /** Collective. Checks the system and builds the preconditioner that suits it. */
  public static Solver of(LinearSystem system) {
    return of(system, "auto");
  }

  /**
   * Collective. Takes a {@link Preconditioner#of(String) spec}, such as {@code hx(cycle=additive)}.
   */
  public static Solver of(LinearSystem system, String preconditioner) {
    return of(system, Preconditioner.of(preconditioner));
  }

  /**
   * Collective. Uses CG for a problem of one field, and otherwise MINRES. Splines get GMRES if
   * their preconditioner needs it.
   */
  public static Solver of(LinearSystem system, Preconditioner preconditioner) {
    return of(system, SolverSettings.DEFAULT.preconditioner(preconditioner));
  }

  /** Collective. Refuses a preconditioner or a matrix that the method cannot take. */
  public static Solver of(LinearSystem system, Preconditioner preconditioner, Krylov method) {
    return of(system, SolverSettings.DEFAULT.preconditioner(preconditioner).krylov(method));
  }

  /** Collective. Checks the system, and builds the solver that the settings describe. */
  public static Solver of(LinearSystem system, SolverSettings settings) {
    Recipe recipe = settings.recipe();
    PreparedSolver prepared =
        settings.isRefreshable
            ? PreparedSolver.refreshable(system.equations, recipe, settings.krylov)
            : new PreparedSolver(system.equations, recipe, settings.krylov);
    return new Solver(system, prepared, settings);
  }

  /** Sets the bound on |b - A x| / |b| in the 2-norm, which is 1e-8 by default. */
  public Solver tolerance(double relative) {
    return new Solver(system, prepared, settings.tolerance(relative));
  }

  /** Sets the iteration limit, which is 1000 by default. */
  public Solver maxIterations(int limit) {
    return new Solver(system, prepared, settings.maxIterations(limit));
  }

  /** Sets who is told of each iteration. */
  public Solver monitor(Monitor observer) {
    return new Solver(system, prepared, settings.monitor(observer));
  }

  /**
   * Removes from each right-hand side the part that a singular matrix cannot carry, which takes as
   * long as a few solves. The residual is then that of the rest.
   */
  public Solver projectLoad() {
    return new Solver(system, prepared, settings.projectLoad());
  }

  /**
   * Collective. Returns the solver for a system on the same mesh, or with the same derivatives and
   * prolongations, whose values differ. It takes over what still fits, and leaves this one usable.
   */
  public Solver refresh(LinearSystem changed) {
    return new Solver(changed, prepared.refreshed(changed.equations), settings);
  }

  /**
   * Collective. The same for another matrix of your own, with the same rows on each rank. The
   * right-hand side and what describes the space stay as they are.
   */
  public Solver refresh(Matrix changed) {
    GivenSystem.requireSquare(changed.entries());
    return refresh(new LinearSystem(system.equations.withMatrix(changed.entries())));
  }

  /**
   * Collective. A solve that falls short does not throw: ask {@link Solution#converged}. But a
   * right-hand side that no solution can meet is bad input.
   */
  public Solution solve() {
    return solve(system);
  }

  /**
   * Collective. Solves another system in the same space with this preconditioner as it is. That
   * suits another right-hand side, or a matrix that has changed little.
   */
  public Solution solve(LinearSystem other) {
    List<Vector> loads = other.equations.loads();
    if (loads.size() > 1) {
      throw new BadInputException(
          "the system has %d right-hand sides: call solveEach", loads.size());
    }
    return new Solution(
        other,
        prepared.solve(
            other.equations, loads.get(0), settings.rule, settings.monitor, settings.projectsLoad));
  }

  /** Collective. Solves for this rank's entries of another right-hand side. */
  public Solution solve(double[] rhs) {
    return solve(system.withRhs(rhs));
  }

  /**
   * Collective. Sets z = B r, for your own Krylov loop. B approximates the inverse of A, and is a
   * fixed linear map. It is symmetric and positive definite unless the solver was made for GMRES,
   * and only {@code glt} is not linear.
   *
   * @param r this rank's entries of the residual, which are left as they are
   * @param z takes this rank's entries of the result; it may be {@code r}
   */
  public void apply(double[] r, double[] z) {
    hosted.apply(r, z);
  }

  /** Collective. Solves for each column of a right-hand side that was read from a file. */
  public List<Solution> solveEach() {
    return system.equations.loads().stream()
        .map(load -> solve(new LinearSystem(system.equations.withLoad(load))))
        .toList();
  }

  /**
   * Returns remarks on stretched cells, and on parts of the spec that could not be followed as
   * meant.
   */
  public List<String> warnings() {
    return prepared.warnings();
  }

  /**
   * Collective. Returns the bytes of heap that each rank holds for this solver, its system and any
   * mesh. It follows all their references, and so takes a moment.
   */
  public Profile.Figure heldBytes() {
    return new Profile.Figure(
        system.equations.communicator(), Footprint.of(system.equations, prepared), 1);
  }

  /** Returns the solver tree, for people to read. Its form may change between releases. */
  @Override
  public String toString() {
    return prepared.describe().toString();
  }
}
