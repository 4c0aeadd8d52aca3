package org.cochain.internal.linalg;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A local sparse matrix cut into chunks of four entries, each with its row number; a row's last
 * chunk is padded with zeros. Every kernel is then one flat loop. Compressed rows need an inner
 * loop, whose end the processor mispredicts on almost every row of an unstructured mesh.
 */
final class Chunks {
  private static final int WIDTH = 4;

  private final int[] rows;
  private final int[] columns;
  private final double[] values;

  private Chunks(long count) {
    if (count * WIDTH > Layout.MAX_LOCAL_SIZE) {
      throw new OutOfMemoryError("a matrix has more than 2^31 entries on one rank");
    }
    rows = new int[(int) count];
    columns = new int[rows.length * WIDTH];
    values = new double[columns.length];
  }

  static Chunks ofOwnedColumns(SparseMatrix matrix) {
    int owned = matrix.domain().localSize();
    return select(
        matrix.local(), IntStream.range(0, matrix.local().rows()).toArray(), 0, row -> owned);
  }

  static Chunks belowDiagonal(SparseMatrix matrix) {
    return select(
        matrix.local(), IntStream.range(0, matrix.local().rows()).toArray(), 0, row -> row);
  }

  /** Its columns count from the first ghost. */
  static Chunks ofGhostColumns(SparseMatrix matrix) {
    int owned = matrix.domain().localSize();
    int end = matrix.columns().size();
    return select(matrix.local(), matrix.local().rowsWithColumnsFrom(owned), owned, row -> end);
  }

  /** The entries of some rows whose column lies from {@code from} up to {@code to} of the row. */
  private static Chunks select(Csr matrix, int[] rows, int from, IntUnaryOperator to) {
    long count = 0;
    for (int row : rows) {
      count += (countInRow(matrix, row, from, to.applyAsInt(row)) + WIDTH - 1) / WIDTH;
    }
    Chunks chunks = new Chunks(count);
    int next = 0;
    for (int row : rows) {
      next = chunks.copyRow(matrix, row, from, to.applyAsInt(row), next);
    }
    return chunks;
  }

  private static int countInRow(Csr matrix, int row, int from, int to) {
    int count = 0;
    for (int k = matrix.start()[row]; k < matrix.start()[row + 1]; k++) {
      int column = matrix.column()[k];
      count += column >= from && column < to && matrix.value()[k] != 0 ? 1 : 0;
    }
    return count;
  }

  private int copyRow(Csr matrix, int row, int from, int to, int first) {
    int next = first;
    for (int k = matrix.start()[row]; k < matrix.start()[row + 1]; k++) {
      int column = matrix.column()[k];
      if (column >= from && column < to && matrix.value()[k] != 0) {
        rows[next / WIDTH] = row;
        columns[next] = column - from;
        values[next++] = matrix.value()[k];
      }
    }
    while (next % WIDTH != 0) {
      columns[next++] = columns[first];
    }
    return next;
  }

  private double dot(int chunk, double[] x) {
    int k = chunk * WIDTH;
    return (values[k] * x[columns[k]] + values[k + 1] * x[columns[k + 1]])
        + (values[k + 2] * x[columns[k + 2]] + values[k + 3] * x[columns[k + 3]]);
  }

  private void addTo(int chunk, double factor, double[] y) {
    int k = chunk * WIDTH;
    y[columns[k]] += values[k] * factor;
    y[columns[k + 1]] += values[k + 1] * factor;
    y[columns[k + 2]] += values[k + 2] * factor;
    y[columns[k + 3]] += values[k + 3] * factor;
  }

  /** y += scale M x. */
  void multiplyAdd(double scale, double[] x, double[] y) {
    for (int chunk = 0; chunk < rows.length; chunk++) {
      y[rows[chunk]] += scale * dot(chunk, x);
    }
  }

  /** y += scale M' x. */
  void transposeMultiplyAdd(double scale, double[] x, double[] y) {
    for (int chunk = 0; chunk < rows.length; chunk++) {
      addTo(chunk, scale * x[rows[chunk]], y);
    }
  }

  /** y += (M + M') x, in one pass. */
  void symmetricMultiplyAdd(double[] x, double[] y) {
    for (int chunk = 0; chunk < rows.length; chunk++) {
      int row = rows[chunk];
      y[row] += dot(chunk, x);
      addTo(chunk, x[row], y);
    }
  }

  /** x = (I + W M)^-1 x, for a strictly lower M and the diagonal W. */
  void substituteForward(double[] w, double[] x) {
    for (int chunk = 0; chunk < rows.length; chunk++) {
      int row = rows[chunk];
      x[row] -= w[row] * dot(chunk, x);
    }
  }

  /** x = (I + M' W)^-1 x, for a strictly lower M and the diagonal W. */
  void substituteBackward(double[] w, double[] x) {
    for (int chunk = rows.length - 1; chunk >= 0; chunk--) {
      int row = rows[chunk];
      addTo(chunk, -w[row] * x[row], x);
    }
  }

  /** Adds the magnitudes in each row to {@code sums}. */
  void addAbsoluteRowSums(double[] sums) {
    for (int k = 0; k < values.length; k++) {
      sums[rows[k / WIDTH]] += Math.abs(values[k]);
    }
  }
}
