package org.cochain.internal.precond.setup;

import java.util.Optional;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;

/** A preconditioner, and what it is for: the system's own operator, or else an augmented one. */
public record Scheme(Preconditioner preconditioner, Optional<Augmented> augmented) {
  /** H = A + a penalty, for which the solution of H w = b leads to that of A x = b. */
  public interface Augmented extends LinearOperator {
    /** Collective. The x for which A x = H w. */
    Vector recover(Vector w);

    /** A matrix applied to what is recovered, so that the original system judges an iteration. */
    LinearOperator afterRecovery(LinearOperator original);

    /** The penalty added to another operator, or by itself. */
    LinearOperator penaltyOn(@Nullable LinearOperator other);
  }

  /** The modes that are sought are orthogonal, in a mass matrix, to the columns of a derivative. */
  public record Modes(SparseMatrix derivative, SparseMatrix mass) {}

  /** The iteration for a matrix, which may differ from the one that this was built for. */
  public KrylovMethod iteration(Krylov krylov, SystemOperator a) {
    return augmented
        .map(h -> KrylovMethod.of(krylov, h, h.afterRecovery(a.exact()), preconditioner))
        .orElseGet(() -> KrylovMethod.of(krylov, a.packed(), a.exact(), preconditioner));
  }

  /** Collective. The system's solution, from the last iterate. */
  public Vector recover(Vector iterate) {
    return augmented.map(h -> h.recover(iterate)).orElse(iterate);
  }
}
