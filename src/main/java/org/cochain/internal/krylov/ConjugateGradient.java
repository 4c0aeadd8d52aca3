package org.cochain.internal.krylov;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.StopReason;

/**
 * Preconditioned conjugate gradients, in the symbols of Saad's Iterative Methods for Sparse Linear
 * Systems, Algorithm 9.1: residual r, z = B r, direction p, step length alpha, and beta.
 */
public final class ConjugateGradient extends KrylovMethod {
  private final Vector p;
  private final Vector work;

  public ConjugateGradient(
      LinearOperator matrix, LinearOperator original, LinearOperator preconditioner) {
    super(matrix, original, preconditioner);
    p = Vector.zeros(matrix.range());
    work = Vector.zeros(matrix.range());
  }

  @Override
  StopReason iterate(Vector sum, Progress progress, LanczosMatrix lanczos) {
    double previousRz = Double.POSITIVE_INFINITY;
    p.setZero();
    while (progress.goesOn()) {
      Vector z = work;
      preconditioner.apply(r, z);
      double rz = r.dot(z);
      if (!(rz > 0 && Double.isFinite(rz))) {
        return Progress.unlessOverflowed(rz, StopReason.INDEFINITE_PRECONDITIONER);
      }
      double beta = rz / previousRz;
      p.combine(beta, 1, z);
      Vector ap = work;
      matrix.apply(p, ap);
      double curvature = p.dot(ap);
      if (!(curvature > 0 && Double.isFinite(curvature))) {
        return Progress.unlessOverflowed(curvature, StopReason.INDEFINITE_MATRIX);
      }
      double alpha = rz / curvature;
      sum.add(alpha, p);
      r.add(-alpha, ap);
      lanczos.addStep(alpha, beta);
      previousRz = rz;
      progress.stepDone(r.norm());
    }
    return progress.reason();
  }
}
