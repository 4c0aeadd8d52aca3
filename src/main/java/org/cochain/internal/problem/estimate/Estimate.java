package org.cochain.internal.problem.estimate;

import java.util.stream.DoubleStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of an error, as a square for each of this rank's cells.
 *
 * @param ofSigma the part of each indicator that bounds d(sigma - sigma_h), where it is told apart
 */
public record Estimate(
    Communicator communicator, double[] indicators, double @Nullable [] ofSigma) {
  /** Collective. The root of the sum of the indicators. */
  public double total() {
    return total(indicators);
  }

  /** Collective. The same for any squares. */
  public double total(double[] squares) {
    return Math.sqrt(communicator.allReduce(DoubleStream.of(squares).sum(), Reduction.SUM));
  }
}
