package org.cochain.internal.mesh.refine;

import java.util.BitSet;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.mesh.partition.Quantiles;

/**
 * Chooses the cells to refine from their error indicators, which are squares. All is collective.
 */
public final class Marking {
  /**
   * Indicators within about 0.1% count as equal, and are marked together. So the solver's errors
   * break no ties, and the marks depend on neither the ranks nor the preconditioner.
   */
  private static final int STEPS_PER_OCTAVE = 1 << 10;

  /**
   * Shifts the steps, so that the simple fractions which a grid gives do not lie where rounding
   * would decide between two.
   */
  private static final double OFFSET = 0.381966;

  private static final int KEY_BITS = 16;
  private static final int LAST_KEY = (1 << KEY_BITS) - 1;

  /** Shares are summed as whole numbers, in which the order of the terms does not matter. */
  private static final double WHOLE = 0x1p60;

  private Marking() {}

  /**
   * The cells with the largest indicators, as few as hold a share {@code bulk} of the sum
   * (Doerfler, SIAM J. Numer. Anal. 33, 1996). A share of 1 marks all. The threshold comes from
   * four histograms, so nothing is sorted or gathered.
   */
  public static BitSet bulk(Communicator communicator, double[] indicators, double bulk) {
    double sum = communicator.allReduce(DoubleStream.of(indicators).sum(), Reduction.SUM);
    BitSet marked = new BitSet();
    if (bulk >= 1 || sum == 0) {
      marked.set(0, bulk >= 1 ? indicators.length : 0);
      return marked;
    }
    long[] keys = new long[indicators.length];
    long[] weights = new long[indicators.length];
    for (int cell = 0; cell < keys.length; cell++) {
      double share = indicators[cell] / sum;
      weights[cell] = (long) (WHOLE * share);
      keys[cell] =
          (long) Math.min(LAST_KEY, OFFSET - STEPS_PER_OCTAVE / Math.log(2) * Math.log(share));
    }
    long[] allowance = {(long) (WHOLE * bulk)};
    long last =
        Quantiles.of(communicator, new int[keys.length], keys, KEY_BITS, weights, allowance)[0];
    for (int cell = 0; cell < keys.length; cell++) {
      marked.set(cell, keys[cell] <= last);
    }
    return marked;
  }
}
