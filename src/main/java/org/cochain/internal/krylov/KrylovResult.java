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
}
