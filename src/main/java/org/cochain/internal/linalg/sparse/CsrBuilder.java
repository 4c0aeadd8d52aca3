package org.cochain.internal.linalg.sparse;

import java.util.Arrays;
import org.cochain.internal.comm.Message;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;

/** Builds a {@link Csr} one row after another. */
public final class CsrBuilder {
  private static final int SAMPLE_STRIDE = 61;

  /** Above the error of a sample, so that the arrays seldom grow. */
  private static final double HEADROOM = 1.05;

  private final int[] start;
  private int[] column;
  private double[] value;
  private int rows;
  private int size;

  /** The entry count is a guess; the arrays grow when it is too low. */
  public CsrBuilder(int rowCount, long expectedEntries) {
    start = new int[rowCount + 1];
    column = new int[(int) Math.min(expectedEntries, Layout.MAX_LOCAL_SIZE)];
    value = new double[column.length];
  }

  /** Appends the entries of one row, and has no other effect. */
  @FunctionalInterface
  public interface RowWriter {
    void write(int row, CsrBuilder out);
  }

  /**
   * Writes a sample of the rows first, to size the arrays: fresh memory costs as much as filling
   * it.
   */
  public static Csr ofRows(int rowCount, RowWriter writer) {
    int sampled = rowCount / SAMPLE_STRIDE;
    Csr sample = new CsrBuilder(sampled, 0).fill(SAMPLE_STRIDE, writer);
    long expected = (long) (HEADROOM * sample.entries() * rowCount / Math.max(1, sampled));
    return new CsrBuilder(rowCount, expected).fill(1, writer);
  }

  private Csr fill(int stride, RowWriter writer) {
    while (rows < start.length - 1) {
      writer.write(rows * stride + stride / 2, this);
      endRow();
    }
    return build();
  }

  /** Appends an entry whose column the current row does not have yet. */
  public void add(int entryColumn, double entryValue) {
    reserve(1);
    column[size] = entryColumn;
    value[size++] = entryValue;
  }

  /** Adds to an entry of the current row, which is searched and so should be short. */
  public void accumulate(int entryColumn, double term) {
    for (int k = start[rows]; k < size; k++) {
      if (column[k] == entryColumn) {
        value[k] += term;
        return;
      }
    }
    add(entryColumn, term);
  }

  public void endRow() {
    start[++rows] = size;
  }

  /** Appends so many entries, which the caller writes from the returned position on. */
  int extend(int length) {
    reserve(length);
    size += length;
    return size - length;
  }

  int[] columns() {
    return column;
  }

  double[] values() {
    return value;
  }

  /** Appends the rows of {@code source} from {@code from} up to {@code to}. */
  public void copyRows(Csr source, int from, int to) {
    int first = source.start()[from];
    int count = source.start()[to] - first;
    reserve(count);
    System.arraycopy(source.column(), first, column, size, count);
    System.arraycopy(source.value(), first, value, size, count);
    for (int row = from; row < to; row++) {
      start[++rows] = size + source.start()[row + 1] - first;
    }
    size += count;
  }

  /** Appends a row that {@link Csr#writeRow} wrote. */
  void readRow(Message in, Numbering columns) {
    for (int left = in.nextInt(); left > 0; left--) {
      add(columns.localOf(in.nextLong()), in.nextDouble());
    }
    endRow();
  }

  public Csr build() {
    if (rows != start.length - 1) {
      throw new IllegalStateException(rows + " rows were ended, of " + (start.length - 1));
    }
    return new Csr(start, column, value);
  }

  private void reserve(int more) {
    if (more > column.length - size) {
      grow((long) size + more);
    }
  }

  private void grow(long needed) {
    if (needed > Layout.MAX_LOCAL_SIZE) {
      throw new OutOfMemoryError("a matrix has more than 2^31 entries on one rank");
    }
    // The rows so far predict the total, which mostly saves growing again.
    long predicted = (long) (1.1 * needed * start.length / (rows + 1));
    long capacity = Math.max(needed + needed / 4 + 16, Math.min(predicted, 4 * needed));
    column = Arrays.copyOf(column, (int) Math.min(capacity, Layout.MAX_LOCAL_SIZE));
    value = Arrays.copyOf(value, column.length);
  }
}
