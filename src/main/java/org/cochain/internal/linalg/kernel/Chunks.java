package org.cochain.internal.linalg.kernel;

import org.cochain.internal.linalg.sparse.RowAccumulator;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * A local sparse matrix cut into chunks of four entries, each with its row number; a row's last
 * chunk is padded with zeros. Every kernel is then one flat loop. Compressed rows need an inner
 * loop, whose end the processor mispredicts on almost every row of an unstructured mesh.
 *
 * @param start the first chunk of each row, and then the number of chunks
 * @param rows the row of each chunk
 */
record Chunks(int[] start, int[] rows, int[] columns, double[] values) {
  static final int WIDTH = 4;

  static Chunks ofOwnedColumns(SparseMatrix matrix) {
    return new ChunkSelection(matrix.local(), 0, matrix.domain().localSize(), false).inAllRows();
  }

  static Chunks belowDiagonal(SparseMatrix matrix) {
    return new ChunkSelection(matrix.local(), 0, 0, true).inAllRows();
  }

  /** Its columns count from the first ghost. */
  static Chunks ofGhostColumns(SparseMatrix matrix) {
    return new ChunkSelection(
            matrix.local(), matrix.domain().localSize(), matrix.columns().size(), false)
        .inRows(matrix.boundaryRows());
  }

  int count() {
    return start[start.length - 1];
  }

  long bytes() {
    return (long) count() * (Integer.BYTES + WIDTH * (Integer.BYTES + Double.BYTES));
  }

  boolean isEmpty(int row) {
    return start[row] == start[row + 1];
  }

  /** Adds a multiple of one row to a sum, with its columns moved by an offset. */
  void addRowTo(RowAccumulator sum, int row, double factor, int offset) {
    for (int chunk = start[row], end = start[row + 1]; chunk < end; chunk++) {
      int k = chunk * WIDTH;
      sum.add(offset + columns[k], factor * values[k]);
      sum.add(offset + columns[k + 1], factor * values[k + 1]);
      sum.add(offset + columns[k + 2], factor * values[k + 2]);
      sum.add(offset + columns[k + 3], factor * values[k + 3]);
    }
  }

  /** The same, with each entry times the dot product of its row's vector and its column's. */
  void addWeightedRowTo(
      RowAccumulator sum,
      int row,
      double factor,
      int offset,
      EdgeVectors ofRows,
      EdgeVectors ofColumns) {
    double x = factor * ofRows.x()[row];
    double y = factor * ofRows.y()[row];
    double z = factor * ofRows.z()[row];
    for (int k = start[row] * WIDTH, end = start[row + 1] * WIDTH; k < end; k++) {
      int column = columns[k];
      sum.add(
          offset + column,
          values[k]
              * (x * ofColumns.x()[column]
                  + y * ofColumns.y()[column]
                  + z * ofColumns.z()[column]));
    }
  }

  double dot(int chunk, double[] x) {
    int k = chunk * WIDTH;
    return (values[k] * x[columns[k]] + values[k + 1] * x[columns[k + 1]])
        + (values[k + 2] * x[columns[k + 2]] + values[k + 3] * x[columns[k + 3]]);
  }

  /**
   * All loads come first, so that none waits for a store. Padding repeats column 0, which is stored
   * last.
   */
  void addTo(int chunk, double factor, double[] y) {
    int k = chunk * WIDTH;
    int c0 = columns[k];
    int c1 = columns[k + 1];
    int c2 = columns[k + 2];
    int c3 = columns[k + 3];
    double y0 = y[c0] + values[k] * factor;
    double y1 = y[c1] + values[k + 1] * factor;
    double y2 = y[c2] + values[k + 2] * factor;
    double y3 = y[c3] + values[k + 3] * factor;
    y[c3] = y3;
    y[c2] = y2;
    y[c1] = y1;
    y[c0] = y0;
  }

  /** y += scale M x, over some of the chunks. */
  void multiplyAdd(int from, int to, double scale, double[] x, double[] y) {
    for (int chunk = from; chunk < to; chunk++) {
      y[rows[chunk]] += scale * dot(chunk, x);
    }
  }

  void multiplyAdd(double scale, double[] x, double[] y) {
    for (int from = 0; from < count(); from = Strips.end(from, count())) {
      multiplyAdd(from, Strips.end(from, count()), scale, x, y);
    }
  }

  /** y += scale M' x, over some of the chunks. */
  void transposeMultiplyAdd(int from, int to, double scale, double[] x, double[] y) {
    for (int chunk = from; chunk < to; chunk++) {
      addTo(chunk, scale * x[rows[chunk]], y);
    }
  }

  void transposeMultiplyAdd(double scale, double[] x, double[] y) {
    for (int from = 0; from < count(); from = Strips.end(from, count())) {
      transposeMultiplyAdd(from, Strips.end(from, count()), scale, x, y);
    }
  }

  /**
   * y += (M + M') x, over some chunks of a matrix without a diagonal. It is {@link #dot} and {@link
   * #addTo} with each entry loaded once, which is a sixth faster.
   */
  void symmetricMultiplyAdd(int from, int to, double[] x, double[] y) {
    for (int chunk = from; chunk < to; chunk++) {
      int row = rows[chunk];
      int k = chunk * WIDTH;
      int c0 = columns[k];
      int c1 = columns[k + 1];
      int c2 = columns[k + 2];
      int c3 = columns[k + 3];
      double v0 = values[k];
      double v1 = values[k + 1];
      double v2 = values[k + 2];
      double v3 = values[k + 3];
      double own = x[row];
      double sum = y[row] + ((v0 * x[c0] + v1 * x[c1]) + (v2 * x[c2] + v3 * x[c3]));
      double y0 = y[c0] + v0 * own;
      double y1 = y[c1] + v1 * own;
      double y2 = y[c2] + v2 * own;
      double y3 = y[c3] + v3 * own;
      y[row] = sum;
      y[c3] = y3;
      y[c2] = y2;
      y[c1] = y1;
      y[c0] = y0;
    }
  }

  /** The sum of the magnitudes in one row. */
  double absoluteSum(int row) {
    double sum = 0;
    for (int k = start[row] * WIDTH; k < start[row + 1] * WIDTH; k++) {
      sum += Math.abs(values[k]);
    }
    return sum;
  }
}
