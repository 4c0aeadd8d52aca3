package org.cochain.internal.mesh.partition;

import java.util.Arrays;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.mesh.MeshPiece;

/**
 * Recursive coordinate bisection (Berger and Bokhari, 1987): each set of cells is cut across its
 * longest side, in proportion to the parts that either half will hold.
 */
final class CoordinateBisection {
  private static final int POSITION_BITS = 28;
  private static final int TIE_BITS = 16;

  private final Communicator communicator;
  private final double[] centroids;
  private final long[] weights;

  /** For each cell, the first of the parts that its set will be divided into. */
  private final int[] part;

  /** For each first part, the number of parts in its set. */
  private final int[] span;

  private CoordinateBisection(MeshPiece piece, long[] weights, int parts) {
    communicator = piece.communicator();
    centroids = piece.centroids();
    this.weights = weights;
    part = new int[weights.length];
    span = new int[parts];
    span[0] = parts;
  }

  /**
   * Collective. A part for each of this rank's cells; the parts' weights are as equal as can be.
   */
  static int[] partition(MeshPiece piece, long[] weights, int parts) {
    CoordinateBisection bisection = new CoordinateBisection(piece, weights, parts);
    while (Arrays.stream(bisection.span).anyMatch(span -> span > 1)) {
      bisection.bisectAll();
    }
    return bisection.part;
  }

  private void bisectAll() {
    long[] keys = keysAlongLongestSides();
    long[] lower = PartWeights.of(communicator, part, cell -> weights[cell], span.length);
    Arrays.setAll(
        lower,
        first ->
            span[first] == 0 ? 0 : Layout.shareStart(lower[first], span[first] / 2, span[first]));
    long[] cuts =
        Quantiles.of(communicator, part, keys, POSITION_BITS + 2 * TIE_BITS, weights, lower);
    for (int cell = 0; cell < part.length; cell++) {
      if (keys[cell] >= cuts[part[cell]]) {
        part[cell] += span[part[cell]] / 2;
      }
    }
    for (int first = span.length - 1; first >= 0; first--) {
      int half = span[first] / 2;
      if (half > 0) {
        span[first + half] = span[first] - half;
        span[first] = half;
      }
    }
  }

  /** Each cell's position along its set's longest side; the other axes break ties, as on grids. */
  private long[] keysAlongLongestSides() {
    double[] low = new double[3 * span.length];
    double[] high = new double[low.length];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < centroids.length; i++) {
      int at = 3 * part[i / 3] + i % 3;
      low[at] = Math.min(low[at], centroids[i]);
      high[at] = Math.max(high[at], centroids[i]);
    }
    communicator.allReduce(low, Reduction.MIN);
    communicator.allReduce(high, Reduction.MAX);
    long[] keys = new long[part.length];
    for (int cell = 0; cell < keys.length; cell++) {
      int box = 3 * part[cell];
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
