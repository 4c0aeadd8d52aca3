package org.cochain.benchmarks;

import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The triad of McCalpin's STREAM, on arrays far larger than the cache. */
@State(Scope.Thread)
public class Streaming {
  private static final int LENGTH = 10_000_000;

  private final double[] sum = new double[LENGTH];
  private final double[] x = new double[LENGTH];
  private final double[] y = new double[LENGTH];

  @Setup
  public void fill() {
    Arrays.fill(x, 1);
    Arrays.fill(y, 2);
  }

  @Benchmark
  public double[] triad(Traffic traffic) {
    for (int i = 0; i < LENGTH; i++) {
      sum[i] = x[i] + 3 * y[i];
    }
    traffic.add(3L * Double.BYTES * LENGTH, 3L * Double.BYTES * LENGTH);
    return sum;
  }
}
