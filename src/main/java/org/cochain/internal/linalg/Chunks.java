package org.cochain.internal.linalg;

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

  double dot(int chunk, double[] x) {
    int k = chunk * WIDTH;
    return (values[k] * x[columns[k]] + values[k + 1] * x[columns[k + 1]])
        + (values[k + 2] * x[columns[k + 2]] + values[k + 3] * x[columns[k + 3]]);
  }

  void addTo(int chunk, double factor, double[] y) {
    int k = chunk * WIDTH;
    y[columns[k]] += values[k] * factor;
    y[columns[k + 1]] += values[k + 1] * factor;
    y[columns[k + 2]] += values[k + 2] * factor;
    y[columns[k + 3]] += values[k + 3] * factor;
  }

  /** y += scale M x, over some of the chunks. */
  void multiplyAdd(int from, int to, double scale, double[] x, double[] y) {
    for (int chunk = from; chunk < to; chunk++) {
      y[rows[chunk]] += scale * dot(chunk, x);
    }
  }

  void multiplyAdd(double scale, double[] x, double[] y) {
    multiplyAdd(0, count(), scale, x, y);
  }

  /** y += scale M' x, over some of the chunks. */
  void transposeMultiplyAdd(int from, int to, double scale, double[] x, double[] y) {
    for (int chunk = from; chunk < to; chunk++) {
      addTo(chunk, scale * x[rows[chunk]], y);
    }
  }

  void transposeMultiplyAdd(double scale, double[] x, double[] y) {
    transposeMultiplyAdd(0, count(), scale, x, y);
  }

  /** The sum of the magnitudes in one row. */
  double absoluteSum(int row) {
    double sum = 0;
    for (int k = start[row] * WIDTH; k < start[row + 1] * WIDTH; k++) {
      sum += Math.abs(values[k]);
    }
    return sum;
  }

  /** Each entry times the product of two arrows: that of its row, and that of its column. */
  Chunks weighted(Arrows ofRows, Arrows ofColumns) {
    double[] weighted = new double[count() * WIDTH];
    for (int k = 0; k < weighted.length; k++) {
      weighted[k] = values[k] * ofRows.dot(rows[k / WIDTH], ofColumns, columns[k]);
    }
    return new Chunks(start, rows, columns, weighted);
  }
}
