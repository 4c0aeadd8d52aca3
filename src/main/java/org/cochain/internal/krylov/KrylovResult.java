package org.cochain.internal.krylov;

import org.cochain.krylov.StopReason;

/**
 * How a solve ended.
 *
 * @param relativeResidual |b - A x| / |b|, recomputed from the final x
 * @param spectrum the extreme eigenvalues of the preconditioned matrix that the iteration met
 */
public record KrylovResult(
    StopReason reason, int iterations, double relativeResidual, Spectrum spectrum) {
  public boolean converged() {
    return reason == StopReason.CONVERGED;
  }

  /** Judged anew by the residual of a system that has further rows. */
  public KrylovResult withResidual(double residual, StoppingRule rule) {
    boolean isMet = residual <= rule.relativeTolerance();
    boolean hasEnded = reason == StopReason.CONVERGED || reason == StopReason.STAGNATED;
    return new KrylovResult(
        !hasEnded ? reason : isMet ? StopReason.CONVERGED : StopReason.STAGNATED,
        iterations,
        residual,
        spectrum);
  }
}
