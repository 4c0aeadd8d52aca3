package org.cochain.internal.mesh.partition;

import java.util.Arrays;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.ElementList;
import org.cochain.internal.mesh.MeshPiece;

/**
 * Recursive coordinate bisection (Berger and Bokhari, 1987): each set of cells is cut across its
 * longest side, in proportion to the parts that either half will hold. Cells stay where they are
 * until the end; the cuts are found from histograms summed over the ranks. The result does not
 * depend on how the cells were distributed.
 */
public final class CoordinateBisection {
  private static final int DIGIT_BITS = 4;
  private static final int DIGITS = 1 << DIGIT_BITS;
  private static final int POSITION_BITS = 32;
  private static final int TIE_BITS = 28;

  private final Communicator communicator;
  private final double[] centroids;
  private final ElementList cells;

  /** For each cell, the first of the parts that its set will be divided into. */
  private final int[] part;

  /** For each first part, the number of parts in its set. */
  private final int[] span;

  private CoordinateBisection(Communicator communicator, MeshPiece piece, int parts) {
    this.communicator = communicator;
    centroids = piece.centroids();
    cells = piece.cells();
    part = new int[cells.size()];
    span = new int[parts];
    span[0] = parts;
  }

  /** Collective. A part for each of this rank's cells; the parts' sizes are as equal as can be. */
  public static int[] partition(Communicator communicator, MeshPiece piece, int parts) {
    CoordinateBisection bisection = new CoordinateBisection(communicator, piece, parts);
    while (Arrays.stream(bisection.span).anyMatch(span -> span > 1)) {
      bisection.bisectAll();
    }
    return bisection.part;
  }

  /** Collective. The mesh with one part on each rank. */
  public static DistributedMesh distribute(
      Communicator communicator, MeshPiece piece, double scale) {
    MeshPiece moved =
        piece.moveCells(communicator, partition(communicator, piece, communicator.size()));
    return new DistributedMesh(communicator, moved, scale);
  }

  private void bisectAll() {
    long[] keys = keysAlongLongestSides();
    long[] cuts = findCuts(keys);
    for (int cell = 0; cell < part.length; cell++) {
      if (keys[cell] >= cuts[part[cell]]) {
        part[cell] += span[part[cell]] / 2;
      }
    }
    for (int first = span.length - 1; first >= 0; first--) {
      int lower = span[first] / 2;
      if (lower > 0) {
        span[first + lower] = span[first] - lower;
        span[first] = lower;
      }
    }
  }

  /** Each cell's position along its set's longest side; its id breaks ties, as on regular grids. */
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
      int longest = 3 * part[cell];
      for (int at = longest + 1; at < 3 * part[cell] + 3; at++) {
        longest = high[at] - low[at] > high[longest] - low[longest] ? at : longest;
      }
      double share =
          (centroids[3 * cell + longest % 3] - low[longest]) / (high[longest] - low[longest]);
      keys[cell] =
          (long) (share * ((1L << POSITION_BITS) - 1)) << TIE_BITS
              | (cells.id(cell) & ((1L << TIE_BITS) - 1));
    }
    return keys;
  }

  /** For each set, the least key of its upper half, found digit by digit. */
  private long[] findCuts(long[] keys) {
    long[] toSkip = new long[span.length];
    for (int first : part) {
      toSkip[first]++;
    }
    communicator.allReduce(toSkip, Reduction.SUM);
    Arrays.setAll(
        toSkip,
        first ->
            span[first] == 0 ? 0 : Layout.shareStart(toSkip[first], span[first] / 2, span[first]));
    long[] cuts = new long[span.length];
    for (int shift = POSITION_BITS + TIE_BITS - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
      long[] histogram = new long[DIGITS * span.length];
      for (int cell = 0; cell < keys.length; cell++) {
        long digit = (keys[cell] ^ cuts[part[cell]]) >> shift;
        if (digit < DIGITS) {
          histogram[DIGITS * part[cell] + (int) digit]++;
        }
      }
      communicator.allReduce(histogram, Reduction.SUM);
      for (int first = 0; first < span.length; first++) {
        for (int digit = 0;
            digit < DIGITS - 1 && histogram[DIGITS * first + digit] <= toSkip[first];
            digit++) {
          toSkip[first] -= histogram[DIGITS * first + digit];
          cuts[first] += 1L << shift;
        }
      }
    }
    return cuts;
  }
}
