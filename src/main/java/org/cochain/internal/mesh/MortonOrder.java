package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.stream.IntStream;

/** Orders points along a Z curve, so that points close in space are mostly close in memory. */
public final class MortonOrder {
  private static final int BITS = 21;

  private MortonOrder() {}

  /** Collective. Each cell's position on the curve through the whole mesh. */
  public static long[] ofCells(MeshPiece piece) {
    return keys(piece.centroids(), piece.boundingBox());
  }

  /** Takes three coordinates for each point, and returns the points' numbers in curve order. */
  static int[] of(double[] points) {
    long[] keys = keys(points, BoundingBox.around(points));
    int[] order = IntStream.range(0, keys.length).toArray();
    LongArrays.radixSortIndirect(order, keys, true);
    return order;
  }

  private static long[] keys(double[] points, BoundingBox box) {
    double scale = ((1 << BITS) - 1) / box.longestSide();
    long[] keys = new long[points.length / 3];
    for (int i = 0; i < points.length; i++) {
      long position = (long) ((points[i] - box.low()[i % 3]) * scale);
      for (int bit = 0; bit < BITS; bit++) {
        keys[i / 3] |= (position >> bit & 1) << (3 * bit + i % 3);
      }
    }
    return keys;
  }
}
