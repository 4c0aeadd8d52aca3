package org.cochain.internal.krylov;

import org.cochain.krylov.Monitor;
import org.cochain.krylov.StopReason;

/** Counts the steps of the current solve, reports them, and says when to stop. */
final class Progress {
  static final Monitor SILENT = (iteration, residual) -> {};

  private int limit;
  private Monitor monitor = SILENT;
  private double loadNorm;
  private double target;
  private double residual;
  private int iterations;

  void start(int limit, Monitor monitor, double loadNorm) {
    this.limit = limit;
    this.monitor = monitor;
    this.loadNorm = loadNorm;
    iterations = 0;
  }

  /** Sets the relative residual that the coming steps aim for, and the one that they start from. */
  void aim(double relativeTarget, double relativeResidual) {
    target = relativeTarget;
    residual = relativeResidual;
  }

  /** Takes the 2-norm of the running residual after a step. */
  void stepDone(double norm) {
    residual = norm / loadNorm;
    monitor.iterationDone(++iterations, residual);
  }

  boolean goesOn() {
    return iterations < limit && residual > target && Double.isFinite(residual);
  }

  /** Why {@link #goesOn} is false. */
  StopReason reason() {
    if (!Double.isFinite(residual)) {
      return StopReason.NOT_FINITE;
    }
    return residual <= target ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT;
  }

  double residual() {
    return residual;
  }

  int iterations() {
    return iterations;
  }

  /** The reason to give when a quantity that must be positive is not. */
  static StopReason unlessOverflowed(double value, StopReason reason) {
    return Double.isFinite(value) ? reason : StopReason.NOT_FINITE;
  }
}
