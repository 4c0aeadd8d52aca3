package org.cochain.internal.mesh;

import java.util.Locale;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;

/** Refuses a mesh that the ranks could not hold, before any memory is spent on it. */
public final class Capacity {
  /** The share of cells that the fullest rank may have above the mean. */
  public static final double IMBALANCE = 0.1;

  // The peak heap while a mesh is made, fitted to benchmarks/refinement.py and to other shapes.
  private static final double BYTES_PER_CELL = 60;
  private static final double BYTES_PER_SLOT = 4.5;
  private static final double BYTES_PER_VERTEX = 140;

  /** What a finished mesh keeps of its peak. */
  private static final double KEPT = 0.6;

  private static final double MIB = 1 << 20;

  /** The bytes of heap, and the length of the longest array. */
  record Need(double cells, double bytes, double indices) {
    static Need of(Map<Shape, Double> cells, double olderCells) {
      double count = 0;
      double vertices = 0;
      for (Map.Entry<Shape, Double> entry : cells.entrySet()) {
        count += entry.getValue();
        vertices += entry.getValue() * verticesPerCell(entry.getKey());
      }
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
      double bytes =
          count * (BYTES_PER_CELL + BYTES_PER_SLOT * slots) + vertices * BYTES_PER_VERTEX;
      return new Need(
          count, bytes * (1 + KEPT * olderCells / Math.max(1, count)), count * mostSlots);
    }
  }

  private Capacity() {}

  /**
   * Collective. Takes the cells of each shape that all ranks together would have, evenly divided,
   * and the number of cells in meshes that stay beside them.
   */
  public static void require(
      Communicator communicator, String what, Map<Shape, Double> cells, double olderCells) {
    require(communicator, what, Need.of(cells, olderCells));
  }

  /** Collective. The same for cells of any shape. */
  public static void require(
      Communicator communicator, String what, double cells, double bytesPerCell) {
    require(
        communicator,
        what,
        new Need(cells, cells * bytesPerCell, cells * bytesPerCell / Long.BYTES));
  }

  private static void require(Communicator communicator, String what, Need need) {
    double heap =
        communicator.allReduce(
            (double) Runtime.getRuntime().maxMemory() / communicator.ranksInProcess(),
            Reduction.MIN);
    require(communicator.size(), heap, what, need);
  }

  /** Collective. As {@link #require}, where this rank would keep a given share of all cells. */
  public static void requireUneven(
      Communicator communicator,
      String what,
      Map<Shape, Double> cells,
      double olderCells,
      double share) {
    require(communicator, what, cells, olderCells);
    communicator.agree(
        () ->
            requireShare(
                Runtime.getRuntime().maxMemory(),
                what,
                Need.of(cells, olderCells),
                share,
                communicator.rank()));
  }

  static void requireShare(long heap, String what, Need need, double share, int rank) {
    if (share * need.bytes > heap || share * need.indices > Layout.MAX_LOCAL_SIZE) {
      throw new BadInputException(
          "%s has too many cells for rank %d, which would get %.0f%% of them: it needs an even"
              + " partition or more ranks",
          what, rank, 100 * share);
    }
  }

  static void require(int ranks, double heapPerRank, String what, Need need) {
    double forHeap = Math.ceil(need.bytes / heapPerRank);
    double forIndices = Math.ceil((1 + IMBALANCE) * need.indices / Layout.MAX_LOCAL_SIZE);
    if (!(Math.max(forHeap, forIndices) <= Integer.MAX_VALUE)) {
      throw new BadInputException("%s has too many cells for any number of ranks", what);
    }
    if (Math.max(forHeap, forIndices) > ranks) {
      throw new BadInputException(
          "%s has too many cells for %d rank%s: its %.3g cells need at least %.0f ranks%s",
          what,
          ranks,
          ranks == 1 ? "" : "s",
          need.cells,
          Math.max(forHeap, forIndices),
          forHeap <= forIndices
              ? ", or local indices would overflow"
              : String.format(
                  Locale.ROOT,
                  " with the %.0f MiB of heap that each has now, or %.0f MiB in all; ranks on one"
                      + " node share its memory",
                  heapPerRank / MIB,
                  need.bytes / MIB));
    }
  }

  private static double verticesPerCell(Shape shape) {
    return switch (shape) {
      case TETRAHEDRON -> 1 / 5.5;
      case PYRAMID -> 1 / 3.0;
      case TRIANGLE, PRISM -> 1 / 2.0;
      case QUADRILATERAL, HEXAHEDRON -> 1;
    };
  }
}
