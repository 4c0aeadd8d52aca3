package org.cochain.internal.linalg.sparse;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Entries of a local matrix in any order. Repeated ones add up. */
final class Triplets {
  private final IntArrayList rows;
  private final IntArrayList columns;
  private final DoubleArrayList values;

  Triplets(int expected) {
    rows = new IntArrayList(expected);
    columns = new IntArrayList(expected);
    values = new DoubleArrayList(expected);
  }

  void add(int row, int column, double value) {
    rows.add(row);
    columns.add(column);
    values.add(value);
  }

  Csr toCsr(int rowCount, int width) {
    int size = rows.size();
    int[] start = Csr.startsByKey(rows.elements(), size, rowCount);
    Csr sorted = new Csr(start, new int[size], new double[size]);
    scatter(sorted);
    return sumRepeats(sorted, width);
  }

  private void scatter(Csr sorted) {
    int[] next = sorted.start().clone();
    int[] row = rows.elements();
    int[] column = columns.elements();
    double[] value = values.elements();
    for (int k = 0, size = rows.size(); k < size; k++) {
      int at = next[row[k]]++;
      sorted.column()[at] = column[k];
      sorted.value()[at] = value[k];
    }
  }

  /** Works in place, since rows can only shrink. */
  private static Csr sumRepeats(Csr matrix, int width) {
    int[] start = matrix.start();
    int[] column = matrix.column();
    double[] value = matrix.value();
    int[] position = new int[width];
    Arrays.fill(position, -1);
    int size = 0;
    for (int row = 0, k = 0; row < matrix.rows(); row++) {
      start[row] = size;
      for (; k < start[row + 1]; k++) {
        if (position[column[k]] >= start[row]) {
          value[position[column[k]]] += value[k];
        } else {
          position[column[k]] = size;
          column[size] = column[k];
          value[size++] = value[k];
        }
      }
    }
    start[matrix.rows()] = size;
    boolean isMostlySlack = size < 0.75 * column.length;
    return isMostlySlack
        ? new Csr(start, Arrays.copyOf(column, size), Arrays.copyOf(value, size))
        : matrix;
  }
}
