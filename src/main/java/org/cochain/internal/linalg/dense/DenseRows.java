package org.cochain.internal.linalg.dense;

/** Arithmetic on small dense vectors and matrices, which every rank holds whole. */
public final class DenseRows {
  private DenseRows() {}

  public static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  /** y += factor x. */
  public static void add(double factor, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  public static void scale(double factor, double[] x) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** The sum of one or more rows, each times its weight. */
  public static double[] combination(double[] weights, double[][] rows) {
    double[] sum = new double[rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      add(weights[i], rows[i], sum);
    }
    return sum;
  }
}
