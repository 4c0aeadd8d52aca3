package org.cochain.internal.linalg.kernel;

import java.util.List;
import org.cochain.internal.index.Halo;
import org.cochain.internal.linalg.Vector;

/** A vector in space for each local index. In the plane, z is zero. */
public record EdgeVectors(double[] x, double[] y, double[] z) {
  /** Shares the entries of two or three vectors. */
  public static EdgeVectors of(List<Vector> axes) {
    double[] x = axes.get(0).values();
    return new EdgeVectors(
        x, axes.get(1).values(), axes.size() > 2 ? axes.get(2).values() : new double[x.length]);
  }

  /** Collective. The vectors of a halo's ghosts, counted from the first. */
  EdgeVectors ofGhosts(Halo halo) {
    return new EdgeVectors(halo.ghostsOf(x), halo.ghostsOf(y), halo.ghostsOf(z));
  }

  double square(int index) {
    return x[index] * x[index] + y[index] * y[index] + z[index] * z[index];
  }

  /** Each value times the squared length of its vector, in a new array. */
  public double[] timesSquares(double[] values) {
    double[] products = new double[values.length];
    for (int i = 0; i < products.length; i++) {
      products[i] = values[i] * square(i);
    }
    return products;
  }
}
