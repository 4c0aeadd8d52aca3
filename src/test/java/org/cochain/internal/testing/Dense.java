package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** Plain dense algebra to check the sparse, distributed kind against. Gathers are collective. */
public final class Dense {
  private Dense() {}

  public static double[] gather(Vector vector) {
    double[] all = new double[(int) vector.layout().globalSize()];
    System.arraycopy(
        vector.values(), 0, all, (int) vector.layout().first(), vector.values().length);
    vector.layout().communicator().allReduce(all, Reduction.SUM);
    return all;
  }

  /** The matrix of an operator, found by applying it to each unit vector. */
  public static double[][] of(LinearOperator operator) {
    double[][] columns = new double[(int) operator.domain().globalSize()][];
    Arrays.setAll(
        columns, j -> gather(operator.times(Vector.of(operator.domain(), i -> i == j ? 1 : 0))));
    return transpose(columns);
  }

  public static SparseMatrix distribute(double[][] a, Layout rows, Layout columns) {
    MatrixBuilder matrix = new MatrixBuilder(rows, columns, 0);
    // Dealt out regardless of who owns them.
    for (int i = rows.communicator().rank(); i < a.length; i += rows.communicator().size()) {
      for (int j = 0; j < a[i].length; j++) {
        if (a[i][j] != 0) {
          matrix.add(i, j, a[i][j]);
        }
      }
    }
    return matrix.build();
  }

  /** A function of a row and a column. */
  public interface Entries {
    double at(int row, int column);
  }

  public static double[][] build(int rows, int columns, Entries entries) {
    double[][] a = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      int row = i;
      Arrays.setAll(a[i], column -> entries.at(row, column));
    }
    return a;
  }

  public static double[][] identity(int n) {
    return build(n, n, (i, j) -> i == j ? 1 : 0);
  }

  public static double[][] transpose(double[][] a) {
    return build(a[0].length, a.length, (i, j) -> a[j][i]);
  }

  /** a + factor b. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    return build(a.length, a[0].length, (i, j) -> a[i][j] + factor * b[i][j]);
  }

  public static double[][] product(double[][]... factors) {
    return Arrays.stream(factors)
        .reduce(
            (a, b) ->
                build(
                    a.length,
                    b[0].length,
                    (i, j) ->
                        IntStream.range(0, b.length).mapToDouble(k -> a[i][k] * b[k][j]).sum()))
        .orElseThrow();
  }

  /** Gauss-Jordan elimination, for matrices that need no pivoting. */
  public static double[][] inverse(double[][] matrix) {
    int n = matrix.length;
    double[][] a = build(n, 2 * n, (i, j) -> j < n ? matrix[i][j] : j - n == i ? 1 : 0);
    for (int k = 0; k < n; k++) {
      double[] pivotRow = a[k].clone();
      for (int i = 0; i < n; i++) {
        double factor = (i == k ? a[k][k] - 1 : a[i][k]) / pivotRow[k];
        for (int j = 0; j < 2 * n; j++) {
          a[i][j] -= factor * pivotRow[j];
        }
      }
    }
    return build(n, n, (i, j) -> a[i][n + j]);
  }

  /** Whether elimination meets positive pivots only. */
  public static boolean isPositiveDefinite(double[][] matrix) {
    double[][] a = plus(matrix, 0, matrix);
    for (int k = 0; k < a.length; k++) {
      if (!(a[k][k] > 0)) {
        return false;
      }
      for (int i = k + 1; i < a.length; i++) {
        for (int j = k + 1; j < a.length; j++) {
          a[i][j] -= a[i][k] * a[k][j] / a[k][k];
        }
      }
    }
    return true;
  }

  public static double largest(double[][] a) {
    return Arrays.stream(a).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElse(0);
  }

  public static void assertClose(double[][] actual, double[][] expected) {
    assertThat(actual).hasDimensions(expected.length, expected[0].length);
    assertThat(largest(plus(actual, -1, expected))).isLessThanOrEqualTo(1e-11 * largest(expected));
  }
}
