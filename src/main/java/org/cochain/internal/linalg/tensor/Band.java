package org.cochain.internal.linalg.tensor;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.dense.DenseLu;

/**
 * A small immutable matrix for one axis of a grid, which every rank holds whole. Each row is stored
 * from its first nonzero entry to its last.
 */
public final class Band {
  /** The inverse of a band decays fast, and is cut off at this share of a row's largest entry. */
  private static final double NEGLIGIBLE = 1e-20;

  private final int columns;
  private final int[] first;
  private final double[][] entries;

  private Band(int rows, int columns, ObjIntConsumer<double[]> fillRow, double cutOff) {
    this.columns = columns;
    first = new int[rows];
    entries = new double[rows][];
    double[] whole = new double[columns];
    for (int row = 0; row < rows; row++) {
      Arrays.fill(whole, 0);
      fillRow.accept(whole, row);
      double least =
          cutOff == 0 ? 0 : cutOff * DoubleStream.of(whole).map(Math::abs).max().orElse(0);
      int end = columns;
      while (end > 0 && Math.abs(whole[end - 1]) <= least) {
        end--;
      }
      first[row] = Indices.next(0, end, column -> Math.abs(whole[column]) > least);
      entries[row] = Arrays.copyOfRange(whole, first[row], end);
    }
  }

  /** The function fills one row, which it gets as zeros. */
  public static Band of(int rows, int columns, ObjIntConsumer<double[]> fillRow) {
    return new Band(rows, columns, fillRow, 0);
  }

  public static Band identity(int size) {
    return selection(0, size, size);
  }

  /** The rows of the identity from one up to another. */
  public static Band selection(int from, int to, int size) {
    return of(to - from, size, (whole, row) -> whole[from + row] = 1);
  }

  public int rows() {
    return first.length;
  }

  public int columns() {
    return columns;
  }

  /** The first stored column of a row. */
  public int first(int row) {
    return first[row];
  }

  /** The column after the last stored one of a row. */
  public int end(int row) {
    return first[row] + entries[row].length;
  }

  public double at(int row, int column) {
    return column >= first[row] && column < end(row) ? entries[row][column - first[row]] : 0;
  }

  /** How far from the diagonal the entries lie at most. */
  public int reach() {
    return IntStream.range(0, rows())
        .filter(row -> entries[row].length > 0)
        .map(row -> Math.max(row - first[row], end(row) - 1 - row))
        .max()
        .orElse(0);
  }

  public double[][] dense() {
    double[][] dense = new double[rows()][columns];
    for (int row = 0; row < dense.length; row++) {
      System.arraycopy(entries[row], 0, dense[row], first[row], entries[row].length);
    }
    return dense;
  }

  public Band transpose() {
    return of(columns, rows(), (whole, column) -> Arrays.setAll(whole, row -> at(row, column)));
  }

  public Band times(Band right) {
    return of(
        rows(),
        right.columns,
        (whole, row) -> {
          for (int inner = first[row]; inner < end(row); inner++) {
            double factor = at(row, inner);
            double[] term = right.entries[inner];
            for (int k = 0, from = right.first[inner]; k < term.length; k++) {
              whole[from + k] += factor * term[k];
            }
          }
        });
  }

  public Band inverse() {
    DenseLu factors = new DenseLu(transpose().dense());
    return new Band(
        columns,
        columns,
        (whole, row) -> {
          whole[row] = 1;
          System.arraycopy(factors.solve(whole), 0, whole, 0, columns);
        },
        NEGLIGIBLE);
  }

  /** The product of part of a row with x, whose entry for column 0 is at {@code origin}. */
  public double dot(int row, int from, int to, double[] x, int origin) {
    double[] values = entries[row];
    double sum = 0;
    for (int column = from, start = first[row]; column < to; column++) {
      sum += values[column - start] * x[origin + column];
    }
    return sum;
  }

  /**
   * Combines blocks of x with the weights in one row, and adds the result to a block of y. The
   * block for column 0 would start at {@code origin}.
   */
  public void addBlocks(
      int row, double scale, double[] x, int origin, int length, double[] y, int at) {
    double[] values = entries[row];
    int from = origin + first[row] * length;
    int k = 0;
    // Four at a time, since loading and storing y costs as much as the arithmetic.
    for (; k + 4 <= values.length; k += 4, from += 4 * length) {
      double a = scale * values[k];
      double b = scale * values[k + 1];
      double c = scale * values[k + 2];
      double d = scale * values[k + 3];
      int second = from + length;
      int third = second + length;
      int fourth = third + length;
      for (int i = 0; i < length; i++) {
        y[at + i] += a * x[from + i] + b * x[second + i] + c * x[third + i] + d * x[fourth + i];
      }
    }
    for (; k < values.length; k++, from += length) {
      double a = scale * values[k];
      for (int i = 0; i < length; i++) {
        y[at + i] += a * x[from + i];
      }
    }
  }

  /** Adds the products with so many consecutive lines of x to consecutive lines of y. */
  public void addLines(int lines, double[] x, int from, double[] y, int at) {
    int line = 0;
    for (; line + 4 <= lines; line += 4) {
      addFourLines(x, from + line * columns, y, at + line * rows());
    }
    for (; line < lines; line++) {
      for (int row = 0; row < first.length; row++) {
        y[at + line * rows() + row] += dot(row, first[row], end(row), x, from + line * columns);
      }
    }
  }

  /** Four independent sums keep the processor busy where one would wait for itself. */
  private void addFourLines(double[] x, int from, double[] y, int at) {
    int rows = rows();
    for (int row = 0; row < rows; row++) {
      double[] values = entries[row];
      int one = from + first[row];
      int two = one + columns;
      int three = two + columns;
      int four = three + columns;
      double a = 0;
      double b = 0;
      double c = 0;
      double d = 0;
      for (int k = 0; k < values.length; k++) {
        a += values[k] * x[one + k];
        b += values[k] * x[two + k];
        c += values[k] * x[three + k];
        d += values[k] * x[four + k];
      }
      y[at + row] += a;
      y[at + rows + row] += b;
      y[at + 2 * rows + row] += c;
      y[at + 3 * rows + row] += d;
    }
  }
}
