package org.cochain.internal.linalg;

import java.util.List;

/** A vector in space for each local index. In the plane, z is zero. */
public record Arrows(double[] x, double[] y, double[] z) {
  /** Shares the entries of two or three vectors. */
  public static Arrows of(List<Vector> axes) {
    double[] x = axes.get(0).values();
    return new Arrows(
        x, axes.get(1).values(), axes.size() > 2 ? axes.get(2).values() : new double[x.length]);
  }

  /** Collective. The arrows of a halo's ghosts, counted from the first. */
  Arrows ofGhosts(Halo halo) {
    return new Arrows(halo.ghostsOf(x), halo.ghostsOf(y), halo.ghostsOf(z));
  }

  double square(int index) {
    return x[index] * x[index] + y[index] * y[index] + z[index] * z[index];
  }

  /** Each value times the squared length of its arrow, in a new array. */
  public double[] timesSquares(double[] values) {
    double[] products = new double[values.length];
    for (int i = 0; i < products.length; i++) {
      products[i] = values[i] * square(i);
    }
    return products;
  }
}
