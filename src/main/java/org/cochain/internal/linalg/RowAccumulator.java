package org.cochain.internal.linalg;

/** Sums sparse rows into one, in time that grows with their entries and not with their width. */
public final class RowAccumulator {
  private final double[] sum;
  private final boolean[] isPresent;
  private final int[] present;
  private int count;

  public RowAccumulator(int width) {
    sum = new double[width];
    isPresent = new boolean[width];
    present = new int[width];
  }

  public void add(int column, double value) {
    sum[column] += value;
    if (!isPresent[column]) {
      isPresent[column] = true;
      present[count++] = column;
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
  public void addProductRow(Csr left, int row, Csr right) {
    for (int k = left.start()[row]; k < left.start()[row + 1]; k++) {
      addRow(right, left.column()[k], left.value()[k]);
    }
  }

  /** Adds this row times {@code right} to {@code target}, and empties this one. */
  void drainProductInto(Csr right, RowAccumulator target) {
    for (int k = 0; k < count; k++) {
      target.addRow(right, present[k], take(present[k]));
    }
    count = 0;
  }

  /** Appends this row to a matrix, and empties it. */
  public void drainInto(CsrBuilder matrix) {
    for (int k = 0; k < count; k++) {
      matrix.add(present[k], take(present[k]));
    }
    matrix.endRow();
    count = 0;
  }

  /** Keeps the largest entries of a non-negative row, scaled to keep the sum of all. */
  public void truncate(int most) {
    if (count <= most) {
      return;
    }
    double kept = 0;
    for (int k = 0; k < most; k++) {
      moveLargestTo(k);
      kept += sum[present[k]];
    }
    double total = kept;
    while (count > most) {
      total += take(present[--count]);
    }
    for (int k = 0; k < most; k++) {
      sum[present[k]] *= total / kept;
    }
  }

  private void moveLargestTo(int position) {
    int largest = position;
    for (int k = position + 1; k < count; k++) {
      if (sum[present[k]] > sum[present[largest]]) {
        largest = k;
      }
    }
    int column = present[largest];
    present[largest] = present[position];
    present[position] = column;
  }

  private double take(int column) {
    double value = sum[column];
    sum[column] = 0;
    isPresent[column] = false;
    return value;
  }
}
