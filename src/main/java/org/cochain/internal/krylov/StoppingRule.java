package org.cochain.internal.krylov;

import org.cochain.internal.comm.BadInputException;

/** Stop when |b - A x| is at most {@code relativeTolerance} |b|, or after {@code maxIterations}. */
public record StoppingRule(double relativeTolerance, int maxIterations) {
  public static final StoppingRule DEFAULT = new StoppingRule(1e-8, 1000);

  public StoppingRule {
    if (!(relativeTolerance > 0 && relativeTolerance < 1)) {
      throw new BadInputException(
          "the relative tolerance must lie between 0 and 1, but is %s", relativeTolerance);
    }
    if (maxIterations < 0) {
      throw new BadInputException(
          "the iteration limit must not be negative, but is %d", maxIterations);
    }
  }
}
