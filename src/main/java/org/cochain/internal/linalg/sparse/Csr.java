package org.cochain.internal.linalg.sparse;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.index.Indices;

/**
 * Compressed sparse rows on one rank: row i is the entries from {@code start[i]} up to {@code
 * start[i + 1]}. A row names a column at most once, in no particular order. The entry arrays may be
 * longer than needed.
 */
public record Csr(int[] start, int[] column, double[] value) {
  public int rows() {
    return start.length - 1;
  }

  public int entries() {
    return start[rows()];
  }

  public int length(int row) {
    return start[row + 1] - start[row];
  }

  public int countRowsLongerThan(int length) {
    int count = 0;
    for (int row = 0; row < rows(); row++) {
      count += length(row) > length ? 1 : 0;
    }
    return count;
  }

  /** The position of an entry, or -1 if the row has none in that column. */
  public int find(int row, int wantedColumn) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      if (column[k] == wantedColumn) {
        return k;
      }
    }
    return -1;
  }

  double[] diagonal() {
    double[] diagonal = new double[rows()];
    Arrays.setAll(diagonal, this::diagonalEntry);
    return diagonal;
  }

  private double diagonalEntry(int row) {
    int at = find(row, row);
    return at < 0 ? 0 : value[at];
  }

  /** Whether a row of a square matrix is zero off the diagonal. */
  boolean isUncoupled(int row) {
    int k = start[row];
    while (k < start[row + 1] && (column[k] == row || value[k] == 0)) {
      k++;
    }
    return k == start[row + 1];
  }

  /** The positions of the entries from some column on. One flat scan is quick if they are few. */
  int[] positionsFromColumn(int first) {
    IntArrayList positions = new IntArrayList();
    for (int k = 0, end = entries(); k < end; k++) {
      if (column[k] >= first) {
        positions.add(k);
      }
    }
    return positions.toIntArray();
  }

  /** The rows that have an entry from some column on, ascending. */
  public int[] rowsWithColumnsFrom(int first) {
    return rowsAt(positionsFromColumn(first));
  }

  /** The rows that hold ascending positions. */
  int[] rowsAt(int[] positions) {
    IntArrayList rows = new IntArrayList();
    int row = -1;
    for (int position : positions) {
      if (position >= start[row + 1]) {
        while (position >= start[row + 1]) {
          row++;
        }
        rows.add(row);
      }
    }
    return rows.toIntArray();
  }

  boolean hasColumnFrom(int row, int first) {
    return Indices.next(start[row], start[row + 1], k -> column[k] >= first) < start[row + 1];
  }

  /** The product of one row with x. */
  public double dot(int row, double[] x) {
    // Two sums, because one would wait for each addition to finish before the next.
    double even = 0;
    double odd = 0;
    int k = start[row];
    int end = start[row + 1];
    for (; k + 1 < end; k += 2) {
      even += value[k] * x[column[k]];
      odd += value[k + 1] * x[column[k + 1]];
    }
    return k < end ? even + value[k] * x[column[k]] + odd : even + odd;
  }

  /** x += factor times one row. */
  public void addRow(int row, double factor, double[] x) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      x[column[k]] += factor * value[k];
    }
  }

  /**
   * b less the product of one row with x, as if in twice the precision (Ogita, Rump and Oishi, SIAM
   * J. Sci. Comput. 26, 2005). Where beta is small, x is huge and a plain sum cancels to noise.
   */
  double compensatedResidual(int row, double b, double[] x) {
    double sum = b;
    double lost = 0;
    for (int k = start[row]; k < start[row + 1]; k++) {
      double term = -value[k] * x[column[k]];
      double next = sum + term;
      double added = next - sum;
      lost += Math.fma(-value[k], x[column[k]], -term) + ((sum - (next - added)) + (term - added));
      sum = next;
    }
    return sum + lost;
  }

  /** Adds to y what one row of A contributes to (A - A') x. */
  void addSkewRow(int row, double[] x, double[] y) {
    double sum = 0;
    for (int k = start[row]; k < start[row + 1]; k++) {
      sum += value[k] * x[column[k]];
      y[column[k]] -= value[k] * x[row];
    }
    y[row] += sum;
  }

  /** The sum of the magnitudes in one row. */
  public double absoluteSum(int row) {
    double sum = 0;
    for (int k = start[row]; k < start[row + 1]; k++) {
      sum += Math.abs(value[k]);
    }
    return sum;
  }

  /** The sum of the first rows of some matrices. */
  static Csr sum(int rows, int width, Csr... terms) {
    Csr first = terms[0];
    long entries = 0;
    for (Csr term : terms) {
      entries += term.start[rows];
    }
    if (entries == first.start[rows]) {
      return new Csr(Arrays.copyOf(first.start, rows + 1), first.column, first.value);
    }
    RowAccumulator sum = new RowAccumulator(width);
    return CsrBuilder.ofRows(
        rows,
        (row, out) -> {
          for (Csr term : terms) {
            sum.addRow(term, row, 1);
          }
          sum.drainEntriesInto(out);
        });
  }

  Csr transpose(int columns) {
    Csr transpose =
        new Csr(startsByKey(column, entries(), columns), new int[entries()], new double[entries()]);
    int[] next = transpose.start.clone();
    for (int row = 0; row < rows(); row++) {
      copyToColumns(row, transpose, next);
    }
    return transpose;
  }

  private void copyToColumns(int row, Csr transpose, int[] next) {
    for (int k = start[row]; k < start[row + 1]; k++) {
      int at = next[column[k]]++;
      transpose.column[at] = row;
      transpose.value[at] = value[k];
    }
  }

  /** Where each key's items would start if the first {@code count} were sorted by key. */
  public static int[] startsByKey(int[] keys, int count, int keyCount) {
    int[] starts = new int[keyCount + 1];
    for (int k = 0; k < count; k++) {
      starts[keys[k] + 1]++;
    }
    for (int key = 0; key < keyCount; key++) {
      starts[key + 1] += starts[key];
    }
    return starts;
  }

  /** Writes a row with global columns, as {@link CsrBuilder#readRow} expects it. */
  void writeRow(int row, IntToLongFunction globalColumn, MessageWriter out) {
    out.put(length(row));
    for (int k = start[row]; k < start[row + 1]; k++) {
      out.put(globalColumn.applyAsLong(column[k])).putDouble(value[k]);
    }
  }
}
