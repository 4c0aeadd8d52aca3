package org.cochain.krylov;

/** A Krylov method. Later releases may add more. */
public enum Krylov {
  /** Conjugate gradients, for a positive definite matrix and preconditioner. */
  CG,
  /**
   * The minimal residual method, for an indefinite matrix and a positive definite preconditioner.
   */
  MINRES,
  /** Flexible GMRES, restarted every 50 steps, for any preconditioner. */
  GMRES
}
