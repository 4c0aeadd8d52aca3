package org.cochain.internal.solver;

import java.util.List;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.jspecify.annotations.Nullable;

/** A system with its preconditioner built, ready to iterate. All but the getters is collective. */
public sealed interface SystemSolver permits PreparedSolver, SplineSolver {
  /**
   * Without a Krylov method, takes the one that suits. One that {@code isRefreshable} keeps what
   * makes {@link #refreshed} quicker than a new set-up.
   */
  static SystemSolver of(
      DiscreteSystem system,
      PreconditionerChoice choice,
      @Nullable Krylov krylov,
      boolean isRefreshable) {
    if (system instanceof AssembledSystem assembled) {
      return isRefreshable
          ? PreparedSolver.refreshable(assembled, choice, krylov)
          : new PreparedSolver(assembled, choice, krylov);
    }
    return new SplineSolver((SplineSystem) system, choice, krylov);
  }

  /**
   * Solves a system in the same spaces with this preconditioner, whose matrix may differ. A load
   * outside the matrix's range is refused, unless it is to be projected.
   */
  PreparedSolver.Outcome solve(
      DiscreteSystem other, Vector load, StoppingRule rule, Monitor monitor, boolean projects);

  /** The same solver for a system in the same spaces with other values. This one stays usable. */
  SystemSolver refreshed(DiscreteSystem changed);

  HostedPreconditioner hosted();

  /** Remarks on the mesh, and on choices that could not be followed as meant. */
  List<String> warnings();

  /** The solver tree. */
  Description describe();
}
