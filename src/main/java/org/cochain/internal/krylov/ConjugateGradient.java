package org.cochain.internal.krylov;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * Preconditioned conjugate gradients, in the symbols of Saad's Iterative Methods for Sparse Linear
 * Systems, Algorithm 9.1: residual r, z = B r, direction p, step length alpha, and beta.
 */
public final class ConjugateGradient extends KrylovMethod {
  /** Once r'z has shrunk by this factor it is rounding error, and tells nothing of the spectrum. */
  private static final double EXHAUSTED = 1e-24;

  private final Vector p;
  private final Vector work;
  private @Nullable Vector best;
  private boolean isPastBest;

  public ConjugateGradient(
      LinearOperator matrix, LinearOperator original, LinearOperator preconditioner) {
    super(matrix, original, preconditioner);
    p = Vector.zeros(matrix.range());
    work = Vector.zeros(matrix.range());
  }

  /** After a breakdown, the sum is the one that had the least residual. */
  @Override
  StopReason iterate(Vector sum, Progress progress, LanczosMatrix lanczos) {
    isPastBest = false;
    StopReason reason = descend(sum, progress, lanczos);
    if (best != null && isPastBest && reason != StopReason.ITERATION_LIMIT) {
      sum.set(best);
    }
    return reason;
  }

  private StopReason descend(Vector sum, Progress progress, LanczosMatrix lanczos) {
    double previousRz = Double.POSITIVE_INFINITY;
    double leastRz = Double.POSITIVE_INFINITY;
    double mostRz = 0;
    double leastNorm = r.norm();
    p.setZero();
    while (progress.goesOn()) {
      Vector z = work;
      preconditioner.apply(r, z);
      double rz = r.dot(z);
      if (!(rz > 0 && Double.isFinite(rz))) {
        return Progress.unlessOverflowed(rz, StopReason.INDEFINITE_PRECONDITIONER);
      }
      leastRz = Math.min(leastRz, rz);
      mostRz = Math.max(mostRz, rz);
      double beta = rz / previousRz;
      p.combine(beta, 1, z);
      Vector ap = work;
      matrix.apply(p, ap);
      double curvature = p.dot(ap);
      if (!(curvature > 0 && Double.isFinite(curvature))
          || rz > MOST_GROWTH * MOST_GROWTH * leastRz) {
        return Progress.unlessOverflowed(curvature, StopReason.INDEFINITE_MATRIX);
      }
      double alpha = rz / curvature;
      r.add(-alpha, ap);
      double norm = r.norm();
      keepIfBest(sum, norm < leastNorm);
      leastNorm = Math.min(leastNorm, norm);
      sum.add(alpha, p);
      if (leastRz > EXHAUSTED * mostRz) {
        lanczos.addStep(alpha, beta);
      }
      previousRz = rz;
      progress.stepDone(norm);
    }
    return progress.reason();
  }

  /** Copies only when the residual turns upwards, which most solves never see. */
  private void keepIfBest(Vector sum, boolean isNextBetter) {
    if (!isNextBetter && !isPastBest) {
      best = best == null ? Vector.zeros(sum.layout()) : best;
      best.set(sum);
    }
    isPastBest = !isNextBetter;
  }
}
