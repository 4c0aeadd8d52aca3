package org.cochain.internal.mesh.partition;

import java.util.function.IntToLongFunction;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;

/** Sums over the parts of a partition. */
final class PartWeights {
  private PartWeights() {}

  /** Collective. The weight of each part on all ranks. */
  static long[] of(Communicator communicator, int[] part, IntToLongFunction weight, int parts) {
    long[] totals = new long[parts];
    for (int item = 0; item < part.length; item++) {
      totals[part[item]] += weight.applyAsLong(item);
    }
    communicator.allReduce(totals, Reduction.SUM);
    return totals;
  }
}
