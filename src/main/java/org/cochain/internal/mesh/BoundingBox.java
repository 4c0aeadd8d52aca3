package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;

/** The smallest box around some points. Around none, {@code low} is infinite. */
public record BoundingBox(double[] low, double[] high) {
  /** Takes three coordinates for each point. */
  public static BoundingBox around(double[] points) {
    double[] low = new double[3];
    double[] high = new double[3];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    for (int i = 0; i < points.length; i++) {
      low[i % 3] = Math.min(low[i % 3], points[i]);
      high[i % 3] = Math.max(high[i % 3], points[i]);
    }
    return new BoundingBox(low, high);
  }

  /** Collective. The box around the points of all ranks. */
  public static BoundingBox around(Communicator communicator, double[] points) {
    BoundingBox box = around(points);
    communicator.allReduce(box.low, Reduction.MIN);
    communicator.allReduce(box.high, Reduction.MAX);
    return box;
  }

  public double extent(int axis) {
    return high[axis] - low[axis];
  }

  public double longestSide() {
    return Math.max(extent(0), Math.max(extent(1), extent(2)));
  }

  public double squaredDiameter() {
    return IntStream.range(0, 3).mapToDouble(axis -> extent(axis) * extent(axis)).sum();
  }
}
