package org.cochain.internal.linalg.dense;

/**
 * A = L D L' for a small dense positive semidefinite matrix. A pivot that rounding could account
 * for marks a direction of the kernel, and its unknown is fixed at zero. The solve is then a
 * symmetric generalised inverse, exact for every right-hand side in the range of A.
 */
public final class SemidefiniteCholesky {
  /** The elimination rounds too. */
  private static final int MARGIN = 8;

  private final double[][] lower;
  private final double[] inversePivot;

  /**
   * Overwrites both arguments, and reads the lower triangle alone. {@code noise} bounds the
   * rounding error in each row of A.
   */
  public SemidefiniteCholesky(double[][] a, double[] noise) {
    lower = a;
    inversePivot = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      double[] row = a[i];
      for (int j = 0; j < i; j++) {
        row[j] -= dot(row, a[j], j);
      }
      double pivot = row[i];
      for (int j = 0; j < i; j++) {
        double multiplier = row[j] * inversePivot[j];
        pivot -= multiplier * row[j];
        row[j] = multiplier;
        // Eliminating a row brings its error along.
        noise[i] += Math.min(1, Math.abs(multiplier)) * noise[j];
      }
      inversePivot[i] = pivot > MARGIN * noise[i] ? 1 / pivot : 0;
    }
  }

  /** Replaces the right-hand side by the solution. */
  public void solve(double[] x) {
    int n = lower.length;
    for (int i = 0; i < n; i++) {
      x[i] -= dot(lower[i], x, i);
    }
    for (int i = 0; i < n; i++) {
      x[i] *= inversePivot[i];
    }
    solveUpper(x, n);
  }

  /**
   * A column of L'^-1 D^(-1/2), whose product with its transpose is the inverse. It ends at the
   * diagonal.
   */
  public double[] inverseRoot(int column) {
    double[] x = new double[column + 1];
    x[column] = Math.sqrt(inversePivot[column]);
    solveUpper(x, x.length);
    return x;
  }

  private void solveUpper(double[] x, int n) {
    for (int i = n - 1; i > 0; i--) {
      double[] row = lower[i];
      double known = x[i];
      for (int j = 0; j < i; j++) {
        x[j] -= row[j] * known;
      }
    }
  }

  /** Four sums, because one would wait for each addition to finish before the next. */
  private static double dot(double[] a, double[] b, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 3 < length; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < length; k++) {
      first += a[k] * b[k];
    }
    return (first + second) + (third + fourth);
  }
}
