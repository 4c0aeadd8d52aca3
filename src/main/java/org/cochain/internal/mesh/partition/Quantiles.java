package org.cochain.internal.mesh.partition;

import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;

/** Weighted quantiles of several sets whose items are spread over the ranks. No item moves. */
public final class Quantiles {
  private static final int DIGIT_BITS = 4;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private Quantiles() {}

  /**
   * Collective. For each set, the greatest key below which its items weigh no more than the set's
   * allowance. It is found digit by digit, from histograms; keys have {@code bits} bits, a multiple
   * of four.
   */
  public static long[] of(
      Communicator communicator,
      int[] sets,
      long[] keys,
      int bits,
      long[] weights,
      long[] allowances) {
    long[] left = allowances.clone();
    long[] cuts = new long[left.length];
    for (int shift = bits - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
      long[] histogram = new long[DIGITS * cuts.length];
      for (int item = 0; item < keys.length; item++) {
        long digit = (keys[item] ^ cuts[sets[item]]) >> shift;
        if (digit < DIGITS) {
          histogram[DIGITS * sets[item] + (int) digit] += weights[item];
        }
      }
      communicator.allReduce(histogram, Reduction.SUM);
      // The last digit may carry, so that a set that fits whole has all its keys below the cut.
      int digits = shift == 0 ? DIGITS : DIGITS - 1;
      for (int set = 0; set < cuts.length; set++) {
        for (int digit = 0;
            digit < digits && histogram[DIGITS * set + digit] <= left[set];
            digit++) {
          left[set] -= histogram[DIGITS * set + digit];
          cuts[set] += 1L << shift;
        }
      }
    }
    return cuts;
  }
}
