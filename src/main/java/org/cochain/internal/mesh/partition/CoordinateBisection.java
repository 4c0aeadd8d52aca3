package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.MeshPiece;

/**
 * Recursive coordinate bisection (Berger and Bokhari, 1987): each set of cells is cut across its
 * longest side, in proportion to the parts that either half will hold.
 */
public final class CoordinateBisection {
  private static final int POSITION_BITS = 28;
  private static final int TIE_BITS = 16;

  private final Communicator communicator;
  private final double[] centroids;
  private final long[] weights;

  /** The set that each cell is in. Sets are in the order of their parts. */
  private final int[] set;

  /** For each set, the number of parts that it will be divided into. */
  private int[] span;

  private CoordinateBisection(
      Communicator communicator, double[] centroids, long[] weights, int parts) {
    this.communicator = communicator;
    this.centroids = centroids;
    this.weights = weights;
    set = new int[weights.length];
    span = new int[] {parts};
  }

  /**
   * Collective. A part for each of this rank's cells; the parts' weights are as equal as can be.
   */
  static int[] partition(MeshPiece piece, long[] weights, int parts) {
    return partition(piece.communicator(), piece.centroids(), weights, parts);
  }

  /** Collective. The same for any cells, given three coordinates for each. */
  public static int[] partition(
      Communicator communicator, double[] centroids, long[] weights, int parts) {
    CoordinateBisection bisection =
        new CoordinateBisection(communicator, centroids, weights, parts);
    while (bisection.span.length < parts) {
      bisection.bisectAll();
    }
    return bisection.set;
  }

  private void bisectAll() {
    long[] keys = keysAlongLongestSides();
    long[] lower = PartWeights.of(communicator, set, cell -> weights[cell], span.length);
    Arrays.setAll(lower, i -> Layout.shareStart(lower[i], span[i] / 2, span[i]));
    long[] cuts =
        Quantiles.of(communicator, set, keys, POSITION_BITS + 2 * TIE_BITS, weights, lower);
    int[] firstHalf = new int[span.length];
    IntArrayList halves = new IntArrayList();
    for (int i = 0; i < span.length; i++) {
      firstHalf[i] = halves.size();
      if (span[i] > 1) {
        halves.add(span[i] / 2);
      }
      halves.add(span[i] - span[i] / 2);
    }
    for (int cell = 0; cell < set.length; cell++) {
      boolean isUpper = span[set[cell]] > 1 && keys[cell] >= cuts[set[cell]];
      set[cell] = firstHalf[set[cell]] + (isUpper ? 1 : 0);
    }
    span = halves.toIntArray();
  }

  /** Each cell's position along its set's longest side; the other axes break ties, as on grids. */
  private long[] keysAlongLongestSides() {
    double[] low = new double[3 * span.length];
    double[] high = new double[low.length];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < centroids.length; i++) {
      int at = 3 * set[i / 3] + i % 3;
      low[at] = Math.min(low[at], centroids[i]);
      high[at] = Math.max(high[at], centroids[i]);
    }
    communicator.allReduce(low, Reduction.MIN);
    communicator.allReduce(high, Reduction.MAX);
    long[] keys = new long[set.length];
    for (int cell = 0; cell < keys.length; cell++) {
      int box = 3 * set[cell];
      int longest = 0;
      for (int axis = 1; axis < 3; axis++) {
        longest =
            high[box + axis] - low[box + axis] > high[box + longest] - low[box + longest]
                ? axis
                : longest;
      }
      for (int turn = 0; turn < 3; turn++) {
        int axis = (longest + turn) % 3;
        int bits = turn == 0 ? POSITION_BITS : TIE_BITS;
        double share =
            (centroids[3 * cell + axis] - low[box + axis]) / (high[box + axis] - low[box + axis]);
        keys[cell] = keys[cell] << bits | (long) (share * ((1L << bits) - 1));
      }
    }
    return keys;
  }
}
