package org.cochain.internal.linalg.dense;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.stream.IntStream;

/** P A = L U for a small dense matrix that is not singular, with partial pivoting. */
public final class DenseLu {
  private final double[][] factors;
  private final int[] order;

  /** Overwrites the matrix. */
  public DenseLu(double[][] a) {
    factors = a;
    order = IntStream.range(0, a.length).toArray();
    for (int k = 0; k < a.length; k++) {
      swapInPivot(k);
      for (int i = k + 1; i < a.length; i++) {
        double multiplier = a[i][k] / a[k][k];
        a[i][k] = multiplier;
        for (int j = k + 1; j < a.length; j++) {
          a[i][j] -= multiplier * a[k][j];
        }
      }
    }
  }

  private void swapInPivot(int k) {
    int pivot = k;
    for (int i = k + 1; i < factors.length; i++) {
      pivot = Math.abs(factors[i][k]) > Math.abs(factors[pivot][k]) ? i : pivot;
    }
    ObjectArrays.swap(factors, k, pivot);
    IntArrays.swap(order, k, pivot);
  }

  /** Returns the x with A x = b. */
  public double[] solve(double[] b) {
    double[] x = new double[order.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = b[order[i]] - DenseRows.dot(factors[i], x);
    }
    for (int i = x.length - 1; i >= 0; i--) {
      for (int j = i + 1; j < x.length; j++) {
        x[i] -= factors[i][j] * x[j];
      }
      x[i] /= factors[i][i];
    }
    return x;
  }
}
