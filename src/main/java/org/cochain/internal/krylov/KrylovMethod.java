package org.cochain.internal.krylov;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.cochain.krylov.StopReason;

/**
 * What the Krylov methods share: they stop on the true residual. Each updates a residual that
 * drifts from b - A x. When that meets the tolerance, the residual is recomputed; if it falls
 * short, the iteration restarts from it for as long as this pays.
 */
public abstract class KrylovMethod {
  /** A restart has to shrink the recomputed residual by this factor to earn another. */
  private static final double RESTART_GAIN = 0.5;

  /** A restart aims this far below the tolerance, to leave the rest of it to rounding. */
  private static final double RESTART_DEPTH = 0.2;

  /** No residual can be trusted below this, and a running one would go on to underflow. */
  private static final double DEEPEST_AIM = 1e-16;

  /** A breakdown or a stall below this residual is the work of rounding. */
  static final double ROUNDING = 1e-11;

  /**
   * CG's residual grows by at most the root of the condition number. Beyond this the matrix is
   * singular.
   */
  static final double MOST_GROWTH = 3e6;

  final LinearOperator matrix;
  final LinearOperator preconditioner;
  final Vector r;
  private final LinearOperator original;
  private final Progress progress = new Progress();
  private final LanczosMatrix lanczos = new LanczosMatrix();

  /** Iterates with {@code matrix}, and recomputes residuals with the form it was copied from. */
  KrylovMethod(LinearOperator matrix, LinearOperator original, LinearOperator preconditioner) {
    this.matrix = matrix;
    this.original = original;
    this.preconditioner = preconditioner;
    r = Vector.zeros(matrix.range());
  }

  /** Takes the operators of the constructor. */
  public static KrylovMethod of(
      Krylov method,
      LinearOperator matrix,
      LinearOperator original,
      LinearOperator preconditioner) {
    return switch (method) {
      case CG -> new ConjugateGradient(matrix, original, preconditioner);
      case MINRES -> new Minres(matrix, original, preconditioner);
      case GMRES -> new FlexibleGmres(matrix, original, preconditioner);
    };
  }

  /**
   * Adds to {@code sum} a solution of A e = r for as long as the progress goes on; r is used up. A
   * method that has estimates of the spectrum adds to {@code lanczos}.
   */
  abstract StopReason iterate(Vector sum, Progress progress, LanczosMatrix lanczos);

  /** Collective. Improves the guess x until the rule stops it. */
  public final KrylovResult solve(Vector b, Vector x, StoppingRule rule, Monitor monitor) {
    StopReason reason = run(b, x, rule, monitor);
    return new KrylovResult(reason, progress.iterations(), progress.residual(), lanczos.spectrum());
  }

  /** Collective. The same without a report, which an iteration around this one would allocate. */
  public final void improve(Vector b, Vector x, StoppingRule rule) {
    run(b, x, rule, Progress.SILENT);
  }

  /** Leaves the recomputed residual in the progress. */
  private StopReason run(Vector b, Vector x, StoppingRule rule, Monitor monitor) {
    double tolerance = rule.relativeTolerance();
    double loadNorm = b.norm();
    if (loadNorm == 0) {
      x.setZero();
    }
    progress.start(rule.maxIterations(), monitor, loadNorm);
    lanczos.clear();
    r.set(b);
    double residual = x.norm() == 0 ? Math.signum(loadNorm) : recompute(matrix, b, x, loadNorm);
    monitor.iterationDone(0, residual);
    progress.aim(Math.max(DEEPEST_AIM, tolerance), residual);
    StopReason reason = progress.goesOn() ? iterate(x, progress, lanczos) : progress.reason();
    residual = recompute(original, b, x, loadNorm);
    while (reason == StopReason.CONVERGED && !(residual <= tolerance)) {
      // Summed apart and added once, so that x is rounded once and not in every step.
      Vector correction = Vector.zeros(x.layout());
      progress.aim(Math.max(DEEPEST_AIM, RESTART_DEPTH * tolerance), residual);
      reason = iterate(correction, progress, lanczos);
      x.add(1, correction);
      double before = residual;
      residual = recompute(original, b, x, loadNorm);
      if (reason == StopReason.CONVERGED && !(residual < RESTART_GAIN * before)) {
        reason = StopReason.STAGNATED;
      }
    }
    if (residual <= ROUNDING && reason != StopReason.ITERATION_LIMIT) {
      reason = StopReason.STAGNATED;
    }
    progress.aim(tolerance, residual);
    return residual <= tolerance ? StopReason.CONVERGED : reason;
  }

  private double recompute(LinearOperator a, Vector b, Vector x, double loadNorm) {
    a.residual(b, x, r);
    return loadNorm == 0 ? 0 : r.norm() / loadNorm;
  }
}
