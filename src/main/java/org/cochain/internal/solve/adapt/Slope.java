package org.cochain.internal.solve.adapt;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.dense.DenseRows;

/** Rates of convergence. */
public final class Slope {
  private Slope() {}

  /**
   * The least-squares slope of log y against log x, from the last item whose x is at most a tenth
   * of the final one.
   */
  public static <T> double overLastDecade(
      List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    double last = x.applyAsDouble(items.get(items.size() - 1));
    int from =
        Math.max(
            0, Indices.next(0, items.size(), i -> 10 * x.applyAsDouble(items.get(i)) > last) - 1);
    List<T> fitted = items.subList(from, items.size());
    return of(
        fitted.stream().mapToDouble(x).map(Math::log).toArray(),
        fitted.stream().mapToDouble(y).map(Math::log).toArray());
  }

  /** The least-squares slope of y against x; NaN for a single point. */
  public static double of(double[] x, double[] y) {
    double mean = DoubleStream.of(x).average().orElseThrow();
    double[] centred = DoubleStream.of(x).map(value -> value - mean).toArray();
    return DenseRows.dot(centred, y) / DenseRows.dot(centred, centred);
  }
}
