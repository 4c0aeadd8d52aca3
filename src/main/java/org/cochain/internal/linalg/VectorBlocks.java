package org.cochain.internal.linalg;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.dense.DenseRows;

/**
 * Dense products with a block of distributed vectors. They go through the rows in strips that stay
 * in the cache, so that each vector is read from memory once.
 */
public final class VectorBlocks {
  private static final int STRIP = 256;

  private VectorBlocks() {}

  /** Collective. X'Y for one or more vectors X, where Y = A X for a symmetric A. */
  public static double[][] gram(List<Vector> x, List<Vector> y) {
    int count = x.size();
    double[][] left = x.stream().map(Vector::values).toArray(double[][]::new);
    double[][] right = y.stream().map(Vector::values).toArray(double[][]::new);
    // Tiles may reach past the last vector.
    int width = count + 3;
    double[] sums = new double[width * width];
    for (int from = 0; from < left[0].length; from += STRIP) {
      for (int i = 0; i < count; i += 2) {
        for (int j = 0; j <= i + 1 && j < count; j += 4) {
          addTile(left, i, right, j, from, sums);
        }
      }
    }
    x.get(0).layout().communicator().allReduce(sums, Reduction.SUM);
    double[][] gram = new double[count][count];
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = sums[i * width + j];
        gram[j][i] = gram[i][j];
      }
    }
    return gram;
  }

  /** Two by four products at once: eight sums keep the adders busy, on six loads. */
  private static void addTile(
      double[][] left, int i, double[][] right, int j, int from, double[] sums) {
    int last = left.length - 1;
    double[] u0 = left[i];
    double[] u1 = left[Math.min(i + 1, last)];
    double[] v0 = right[j];
    double[] v1 = right[Math.min(j + 1, last)];
    double[] v2 = right[Math.min(j + 2, last)];
    double[] v3 = right[Math.min(j + 3, last)];
    double s00 = 0;
    double s01 = 0;
    double s02 = 0;
    double s03 = 0;
    double s10 = 0;
    double s11 = 0;
    double s12 = 0;
    double s13 = 0;
    for (int row = from, end = Math.min(from + STRIP, u0.length); row < end; row++) {
      s00 += u0[row] * v0[row];
      s01 += u0[row] * v1[row];
      s02 += u0[row] * v2[row];
      s03 += u0[row] * v3[row];
      s10 += u1[row] * v0[row];
      s11 += u1[row] * v1[row];
      s12 += u1[row] * v2[row];
      s13 += u1[row] * v3[row];
    }
    int width = left.length + 3;
    addFour(sums, i * width + j, s00, s01, s02, s03);
    addFour(sums, (i + 1) * width + j, s10, s11, s12, s13);
  }

  private static void addFour(double[] sums, int at, double a, double b, double c, double d) {
    sums[at] += a;
    sums[at + 1] += b;
    sums[at + 2] += c;
    sums[at + 3] += d;
  }

  /** Replaces the first vectors by combinations of all, one for each row of weights. */
  public static void recombine(List<Vector> vectors, double[][] weights) {
    int rows = vectors.get(0).values().length;
    double[][] strips = new double[vectors.size()][STRIP];
    double[] sum = new double[STRIP];
    for (int from = 0; from < rows; from += STRIP) {
      int length = Math.min(STRIP, rows - from);
      for (int k = 0; k < strips.length; k++) {
        System.arraycopy(vectors.get(k).values(), from, strips[k], 0, length);
      }
      for (int k = 0; k < weights.length; k++) {
        combine(weights[k], strips, sum);
        System.arraycopy(sum, 0, vectors.get(k).values(), from, length);
      }
    }
  }

  private static void combine(double[] weights, double[][] strips, double[] sum) {
    Arrays.fill(sum, 0);
    int k = 0;
    for (; k + 2 < strips.length; k += 3) {
      addThree(
          weights[k], strips[k], weights[k + 1], strips[k + 1], weights[k + 2], strips[k + 2], sum);
    }
    for (; k < strips.length; k++) {
      DenseRows.add(weights[k], strips[k], sum);
    }
  }

  private static void addThree(
      double a, double[] x, double b, double[] y, double c, double[] z, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * x[i] + b * y[i] + c * z[i];
    }
  }
}
