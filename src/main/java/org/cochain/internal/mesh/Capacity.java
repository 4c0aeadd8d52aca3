package org.cochain.internal.mesh;

import java.util.Locale;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Layout;

/** Refuses a mesh that the ranks could not hold, before any memory is spent on it. */
public final class Capacity {
  /** The heap that making a mesh takes at its peak, coarser levels included; see benchmarks/. */
  private static final int BYTES_PER_CELL = 40;

  private static final int BYTES_PER_SLOT = 10;

  /** The share of cells that the fullest rank may have above the mean. */
  public static final double IMBALANCE = 0.1;

  private static final double MIB = 1 << 20;

  private Capacity() {}

  /** Collective. Takes the number of cells of each shape that all ranks together would have. */
  public static void require(Communicator communicator, String what, Map<Shape, Double> cells) {
    double heap =
        communicator.allReduce(
            (double) Runtime.getRuntime().maxMemory() / communicator.ranksInProcess(),
            Reduction.MIN);
    require(communicator.size(), heap, what, cells);
  }

  static void require(int ranks, double heapPerRank, String what, Map<Shape, Double> cells) {
    double count = cells.values().stream().mapToDouble(Double::doubleValue).sum();
    // Every cell takes the room of the largest.
    int slots = 0;
    int mostSlots = 0;
    for (int degree = 0; degree <= 3; degree++) {
      int most = 0;
      for (Shape shape : cells.keySet()) {
        most = Math.max(most, degree <= shape.dimension() ? shape.slots(degree) : 0);
      }
      slots += most;
      mostSlots = Math.max(mostSlots, most);
    }
    double bytes = count * (BYTES_PER_CELL + BYTES_PER_SLOT * slots);
    double forHeap = Math.ceil(bytes / heapPerRank);
    double forIndices = Math.ceil((1 + IMBALANCE) * count * mostSlots / Layout.MAX_LOCAL_SIZE);
    if (Math.max(forHeap, forIndices) > Integer.MAX_VALUE) {
      throw new BadInputException("%s has too many cells for any number of ranks", what);
    }
    if (Math.max(forHeap, forIndices) > ranks) {
      throw new BadInputException(
          "%s has too many cells for %d rank%s: its %.3g cells need at least %.0f ranks%s",
          what,
          ranks,
          ranks == 1 ? "" : "s",
          count,
          Math.max(forHeap, forIndices),
          forHeap <= forIndices
              ? ", or local indices would overflow"
              : String.format(
                  Locale.ROOT,
                  " with the %.0f MiB of heap that each has now, or %.0f MiB in all; ranks on one"
                      + " node share its memory",
                  heapPerRank / MIB,
                  bytes / MIB));
    }
  }
}
