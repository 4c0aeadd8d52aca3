package org.cochain.krylov;

/** Why an iteration ended. Later releases may add reasons. */
public enum StopReason {
  /** The residual, recomputed from the matrix, meets the tolerance. */
  CONVERGED,
  /** The allowed number of iterations was used up. */
  ITERATION_LIMIT,
  /** Rounding keeps the recomputed residual above the tolerance. */
  STAGNATED,
  /** The matrix is indefinite, or it is singular and the right-hand side is outside its range. */
  INDEFINITE_MATRIX,
  /** The preconditioner is not positive definite. */
  INDEFINITE_PRECONDITIONER,
  /** A value overflowed or became NaN. */
  NOT_FINITE
}
