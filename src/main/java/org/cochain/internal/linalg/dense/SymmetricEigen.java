package org.cochain.internal.linalg.dense;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The eigenvalues, ascending, and the orthonormal eigenvectors of a small dense symmetric matrix,
 * by Householder reflections and implicit QR steps (Golub and Van Loan, Matrix Computations,
 * section 8.3). The Rayleigh-Ritz problems are too small to be worth loading LAPACK.
 *
 * @param vectors one in each row
 */
public record SymmetricEigen(double[] values, double[][] vectors) {
  private static final double ROUNDING = 0x1p-53;

  /** Overwrites the matrix. */
  public static SymmetricEigen of(double[][] a) {
    int n = a.length;
    double[][] q = new double[n][n];
    for (int i = 0; i < n; i++) {
      q[i][i] = 1;
    }
    for (int k = 0; k < n - 2; k++) {
      reflect(a, k, q);
    }
    double[] diagonal = IntStream.range(0, n).mapToDouble(i -> a[i][i]).toArray();
    double[] beside = IntStream.range(1, n).mapToDouble(i -> a[i - 1][i]).toArray();
    for (int last = n - 1; last > 0; ) {
      int first = last;
      while (first > 0
          && Math.abs(beside[first - 1])
              > ROUNDING * (Math.abs(diagonal[first - 1]) + Math.abs(diagonal[first]))) {
        first--;
      }
      if (first == last) {
        last--;
      } else {
        chaseBulge(diagonal, beside, first, last, q);
      }
    }
    int[] order = IntStream.range(0, n).toArray();
    IntArrays.mergeSort(order, (i, j) -> Double.compare(diagonal[i], diagonal[j]));
    return new SymmetricEigen(
        IntStream.of(order).mapToDouble(i -> diagonal[i]).toArray(),
        IntStream.of(order).mapToObj(i -> q[i]).toArray(double[][]::new));
  }

  /** Clears row k beyond its first entry past the diagonal. */
  private static void reflect(double[][] a, int k, double[][] q) {
    double[] v = a[k].clone();
    Arrays.fill(v, 0, k + 1, 0);
    double length = Math.sqrt(DenseRows.dot(v, v));
    if (length == 0) {
      return;
    }
    v[k + 1] += Math.copySign(length, v[k + 1]);
    DenseRows.scale(Math.sqrt(2 / DenseRows.dot(v, v)), v);
    double[] w = DenseRows.combination(v, a);
    DenseRows.add(-DenseRows.dot(v, w) / 2, v, w);
    double[] mixed = DenseRows.combination(v, q);
    for (int i = k; i < a.length; i++) {
      DenseRows.add(-v[i], w, a[i]);
      DenseRows.add(-w[i], v, a[i]);
      DenseRows.add(-v[i], mixed, q[i]);
    }
  }

  /** One QR step with Wilkinson's shift, on the rows from first to last. */
  private static void chaseBulge(double[] d, double[] e, int first, int last, double[][] q) {
    double half = (d[last - 1] - d[last]) / 2;
    double shift =
        d[last]
            - e[last - 1]
                / (half + Math.copySign(Math.hypot(half, e[last - 1]), half))
                * e[last - 1];
    double x = d[first] - shift;
    double bulge = e[first];
    for (int k = first; k < last; k++) {
      double r = Math.hypot(x, bulge);
      double c = r == 0 ? 1 : x / r;
      double s = r == 0 ? 0 : bulge / r;
      if (k > first) {
        e[k - 1] = r;
      }
      double moved = s * (s * (d[k + 1] - d[k]) + 2 * c * e[k]);
      e[k] = c * s * (d[k + 1] - d[k]) + (c * c - s * s) * e[k];
      d[k] += moved;
      d[k + 1] -= moved;
      x = e[k];
      if (k + 1 < last) {
        bulge = s * e[k + 1];
        e[k + 1] *= c;
      }
      rotate(c, s, q[k], q[k + 1]);
    }
  }

  private static void rotate(double c, double s, double[] u, double[] v) {
    for (int i = 0; i < u.length; i++) {
      double old = u[i];
      u[i] = c * old + s * v[i];
      v[i] = c * v[i] - s * old;
    }
  }
}
