package org.cochain.internal.linalg;

/** Sums sparse rows into one, in time that grows with their entries and not with their width. */
public final class RowAccumulator {
  private final double[] sum;
  private final boolean[] isListed;
  private final int[] list;
  private int count;

  public RowAccumulator(int width) {
    sum = new double[width];
    isListed = new boolean[width];
    list = new int[width];
  }

  public void add(int column, double value) {
    sum[column] += value;
    if (!isListed[column]) {
      isListed[column] = true;
      list[count++] = column;
    }
  }

  /** Adds a multiple of one row of a matrix. */
  public void addRow(Csr matrix, int row, double factor) {
    int[] columns = matrix.column();
    double[] values = matrix.value();
    for (int k = matrix.start()[row], end = matrix.start()[row + 1]; k < end; k++) {
      add(columns[k], factor * values[k]);
    }
  }

  /** The same, with the columns moved by an offset. */
  void addRow(Chunks matrix, int row, double factor, int offset) {
    int[] columns = matrix.columns();
    double[] values = matrix.values();
    int end = matrix.start()[row + 1] * Chunks.WIDTH;
    for (int k = matrix.start()[row] * Chunks.WIDTH; k < end; k++) {
      add(offset + columns[k], factor * values[k]);
    }
  }

  /** Adds one row of the product {@code left * right}. */
  public void addProductRow(Csr left, int row, ExtendedRows right) {
    for (int k = left.start()[row]; k < left.start()[row + 1]; k++) {
      right.addRow(left.column()[k], left.value()[k], this);
    }
  }

  /** Adds this row times {@code right} to {@code target}, and empties this one. */
  void drainProductInto(ExtendedRows right, RowAccumulator target) {
    for (int k = 0; k < count; k++) {
      right.addRow(list[k], take(list[k]), target);
    }
    count = 0;
  }

  /** Appends this row to a matrix, and empties it. */
  public void drainInto(CsrBuilder matrix) {
    int at = matrix.endRowOfLength(count);
    drainInto(matrix.columns(), matrix.values(), at);
  }

  /** Writes this row from a position on, empties it, and returns its length. */
  public int drainInto(int[] columns, double[] values, int at) {
    int length = count;
    for (int k = 0; k < length; k++) {
      columns[at + k] = list[k];
      values[at + k] = take(list[k]);
    }
    count = 0;
    return length;
  }

  /** Keeps the largest positive entries, scaled to have the given sum. */
  public void truncate(int most, double total) {
    int length = 0;
    double kept = 0;
    for (; length < Math.min(most, count) && moveLargestTo(length) > 0; length++) {
      kept += sum[list[length]];
    }
    while (count > length) {
      take(list[--count]);
    }
    double scale = total / kept;
    for (int k = 0; k < length; k++) {
      sum[list[k]] *= scale;
    }
  }

  private double moveLargestTo(int position) {
    int largest = position;
    double value = sum[list[position]];
    for (int k = position + 1; k < count; k++) {
      if (sum[list[k]] > value) {
        largest = k;
        value = sum[list[k]];
      }
    }
    int column = list[largest];
    list[largest] = list[position];
    list[position] = column;
    return value;
  }

  private double take(int column) {
    double value = sum[column];
    sum[column] = 0;
    isListed[column] = false;
    return value;
  }
}
