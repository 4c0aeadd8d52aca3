package org.cochain.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;

/** A distributed vector. Only its inner products and its norm communicate. */
public final class Vector {
  private final Layout layout;
  private final double[] values;

  private Vector(Layout layout, double[] values) {
    if (values.length != layout.localSize()) {
      throw new IllegalArgumentException(
          values.length + " values for " + layout.localSize() + " local indices");
    }
    this.layout = layout;
    this.values = values;
  }

  public static Vector zeros(Layout layout) {
    return new Vector(layout, new double[layout.localSize()]);
  }

  /** A vector that shares this rank's entries with the caller. */
  public static Vector wrap(Layout layout, double[] values) {
    return new Vector(layout, values);
  }

  /** The vector whose entries are a function of their global index. */
  public static Vector of(Layout layout, LongToDoubleFunction entry) {
    double[] values = new double[layout.localSize()];
    for (int i = 0; i < values.length; i++) {
      values[i] = entry.applyAsDouble(layout.first() + i);
    }
    return new Vector(layout, values);
  }

  /** Entries uniform in [-1, 1) that depend on the seed and not on the number of ranks. */
  public static Vector random(Layout layout, long seed) {
    return of(layout, index -> 2 * IndexHash.uniform(seed, index) - 1);
  }

  public Layout layout() {
    return layout;
  }

  /** This rank's entries themselves, not a copy. */
  public double[] values() {
    return values;
  }

  public Vector copy() {
    return new Vector(layout, values.clone());
  }

  /** This less x, in a new vector. */
  public Vector minus(Vector x) {
    Vector difference = copy();
    difference.add(-1, x);
    return difference;
  }

  /** Collective. The same vector, divided otherwise among the ranks. */
  public Vector movedTo(Layout other) {
    return scattered(
        new IndexScatter(
            other, LongStream.range(layout.first(), layout.first() + values.length).toArray()));
  }

  /** Collective. The vector in which each of this rank's entries has gone to its listed index. */
  public Vector scattered(IndexScatter places) {
    return scattered(places, i -> values[i]);
  }

  /** Collective. The vector that has, at each listed index, the value of that place in the list. */
  public static Vector scattered(IndexScatter places, IntToDoubleFunction ofPlace) {
    return new Vector(places.layout(), places.pushReals(ofPlace));
  }

  /** Collective. Sums the ranks' terms for a halo's local numbers, which are overwritten. */
  public static Vector sum(Halo halo, double[] terms) {
    return new Vector(halo.layout(), halo.sum(terms));
  }

  public void setZero() {
    Arrays.fill(values, 0);
  }

  public void set(Vector x) {
    System.arraycopy(x.values, 0, values, 0, values.length);
  }

  /** Sets this to the entrywise product of {@code weights} and x. */
  public void setProduct(double[] weights, Vector x) {
    double[] other = x.values;
    for (int i = 0; i < values.length; i++) {
      values[i] = weights[i] * other[i];
    }
  }

  public void scale(double factor) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factor;
    }
  }

  /** this += a x. */
  public void add(double a, Vector x) {
    combine(1, a, x);
  }

  /** this = scale this + a x. */
  public void combine(double scale, double a, Vector x) {
    double[] other = x.values;
    for (int i = 0; i < values.length; i++) {
      values[i] = scale * values[i] + a * other[i];
    }
  }

  /** Collective. */
  public double dot(Vector x) {
    return layout.sum(localDot(x));
  }

  /** Collective. Puts the products with some vectors at the start of an array, in one reduction. */
  public void dots(List<Vector> others, double[] products) {
    dots(others, others.size(), products);
  }

  /** Collective. The same for the first {@code count} of the vectors. */
  public void dots(List<Vector> others, int count, double[] products) {
    for (int i = 0; i < products.length; i++) {
      products[i] = i < count ? localDot(others.get(i)) : 0;
    }
    layout.communicator().allReduce(products, Reduction.SUM);
  }

  private double localDot(Vector x) {
    double[] other = x.values;
    // Two sums, because one would wait for each addition to finish before the next.
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i < values.length - 1; i += 2) {
      even += values[i] * other[i];
      odd += values[i + 1] * other[i + 1];
    }
    if (i < values.length) {
      even += values[i] * other[i];
    }
    return even + odd;
  }

  /** Collective. The 2-norm. */
  public double norm() {
    return Math.sqrt(dot(this));
  }

  /** Collective. The largest magnitude of an entry. */
  public double largest() {
    double largest = 0;
    for (double value : values) {
      largest = Math.abs(value) > largest ? Math.abs(value) : largest;
    }
    return layout.communicator().allReduce(largest, Reduction.MAX);
  }

  /** Collective. The geometric mean of the positive entries, or 1 if there is none. */
  public double typical() {
    double[] countAndLogs = new double[2];
    for (double entry : values) {
      countAndLogs[0] += entry > 0 ? 1 : 0;
      countAndLogs[1] += entry > 0 ? Math.log(entry) : 0;
    }
    layout.communicator().allReduce(countAndLogs, Reduction.SUM);
    return Math.exp(countAndLogs[1] / Math.max(1, countAndLogs[0]));
  }
}
