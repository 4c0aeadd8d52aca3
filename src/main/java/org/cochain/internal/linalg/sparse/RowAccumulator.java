package org.cochain.internal.linalg.sparse;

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
    drainEntriesInto(matrix);
    matrix.endRow();
  }

  /** The same, but the matrix's row is left open. */
  public void drainEntriesInto(CsrBuilder matrix) {
    int at = matrix.extend(count);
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

  /** Of entries that are all positive, keeps the largest, scaled to have the given sum. */
  public void truncate(int most, double total) {
    while (count > most) {
      dropSmallest(most);
    }
    double kept = 0;
    for (int k = 0; k < count; k++) {
      kept += sum[list[k]];
    }
    double scale = total / kept;
    for (int k = 0; k < count; k++) {
      sum[list[k]] *= scale;
    }
  }

  /** Of the last entry and so many first ones. */
  private void dropSmallest(int first) {
    int smallest = --count;
    double value = sum[list[smallest]];
    for (int k = first - 1; k >= 0; k--) {
      if (sum[list[k]] < value) {
        smallest = k;
        value = sum[list[k]];
      }
    }
    take(list[smallest]);
    list[smallest] = list[count];
  }

  private double take(int column) {
    double value = sum[column];
    sum[column] = 0;
    isListed[column] = false;
    return value;
  }
}
