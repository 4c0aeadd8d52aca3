package org.cochain.internal.krylov;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.Monitor;
import org.cochain.krylov.StopReason;

/**
 * Preconditioned conjugate gradients, in the symbols of Saad's Iterative Methods for Sparse Linear
 * Systems, Algorithm 9.1: residual r, z = B r, direction p, step length alpha, and beta.
 *
 * <p>The updated r drifts from b - A x. When it meets the tolerance, the residual is recomputed; if
 * that falls short, the iteration restarts from it for as long as this pays.
 */
public final class ConjugateGradient {
  /** A restart has to shrink the recomputed residual by this factor to earn another. */
  private static final double RESTART_GAIN = 0.5;

  /** A restart aims this far below the tolerance, to leave the rest of it to rounding. */
  private static final double RESTART_DEPTH = 0.2;

  private final LinearOperator matrix;
  private final LinearOperator original;
  private final LinearOperator preconditioner;
  private final Vector r;
  private final Vector p;
  private final Vector work;

  /** Iterates with {@code matrix}, and recomputes residuals with the form it was copied from. */
  public ConjugateGradient(
      LinearOperator matrix, LinearOperator original, LinearOperator preconditioner) {
    this.matrix = matrix;
    this.original = original;
    this.preconditioner = preconditioner;
    r = Vector.zeros(matrix.range());
    p = Vector.zeros(matrix.range());
    work = Vector.zeros(matrix.range());
  }

  /** Collective. Improves the guess x until the rule stops it. */
  public KrylovResult solve(Vector b, Vector x, StoppingRule rule, Monitor monitor) {
    return new Run(b, x, rule, monitor).solve();
  }

  private final class Run {
    private final Vector b;
    private final Vector x;
    private final StoppingRule rule;
    private final Monitor monitor;
    private final LanczosMatrix lanczos = new LanczosMatrix();
    private final double loadNorm;
    private int iterations;

    Run(Vector b, Vector x, StoppingRule rule, Monitor monitor) {
      this.b = b;
      this.x = x;
      this.rule = rule;
      this.monitor = monitor;
      loadNorm = b.norm();
    }

    KrylovResult solve() {
      if (loadNorm == 0) {
        x.setZero();
      }
      double residual = recomputeResidual(matrix);
      monitor.iterationDone(0, residual);
      StopReason reason =
          isSmall(residual) ? StopReason.CONVERGED : iterate(x, rule.relativeTolerance());
      residual = recomputeResidual(original);
      while (reason == StopReason.CONVERGED && !isSmall(residual)) {
        // Summed apart and added once, so that x is rounded once and not in every step.
        Vector correction = Vector.zeros(x.layout());
        reason = iterate(correction, RESTART_DEPTH * rule.relativeTolerance());
        x.add(1, correction);
        double before = residual;
        residual = recomputeResidual(original);
        if (reason == StopReason.CONVERGED && residual > RESTART_GAIN * before) {
          reason = StopReason.STAGNATED;
        }
      }
      return new KrylovResult(
          isSmall(residual) ? StopReason.CONVERGED : reason,
          iterations,
          residual,
          lanczos.spectrum());
    }

    /** Adds steps to {@code sum} until the updated relative residual is down to the target. */
    private StopReason iterate(Vector sum, double target) {
      double previousRz = Double.POSITIVE_INFINITY;
      p.setZero();
      while (iterations < rule.maxIterations()) {
        Vector z = work;
        preconditioner.apply(r, z);
        double rz = r.dot(z);
        if (!(rz > 0 && Double.isFinite(rz))) {
          return Double.isFinite(rz) ? StopReason.INDEFINITE_PRECONDITIONER : StopReason.NOT_FINITE;
        }
        double beta = rz / previousRz;
        p.combine(beta, 1, z);
        Vector ap = work;
        matrix.apply(p, ap);
        double curvature = p.dot(ap);
        if (!(curvature > 0 && Double.isFinite(curvature))) {
          return Double.isFinite(curvature) ? StopReason.INDEFINITE_MATRIX : StopReason.NOT_FINITE;
        }
        double alpha = rz / curvature;
        sum.add(alpha, p);
        r.add(-alpha, ap);
        lanczos.addStep(alpha, beta);
        previousRz = rz;
        double residual = r.norm() / loadNorm;
        monitor.iterationDone(++iterations, residual);
        if (residual <= target) {
          return StopReason.CONVERGED;
        }
      }
      return StopReason.ITERATION_LIMIT;
    }

    private double recomputeResidual(LinearOperator a) {
      a.residual(b, x, r);
      return loadNorm == 0 ? 0 : r.norm() / loadNorm;
    }

    private boolean isSmall(double relativeResidual) {
      return relativeResidual <= rule.relativeTolerance();
    }
  }
}
