package org.cochain.internal.linalg.kernel;

import java.util.Arrays;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Csr;

/**
 * Copies the nonzero entries in a range of columns into {@link Chunks}, where they count from its
 * start. Which entries those are cannot be predicted, so nothing here branches on it.
 *
 * @param endsAtDiagonal whether each row's range ends at its own number, and not at {@code to}
 */
record ChunkSelection(Csr source, int from, int to, boolean endsAtDiagonal) {
  private static final int WIDTH = Chunks.WIDTH;

  Chunks inAllRows() {
    long count = 0;
    for (int row = 0; row < source.rows(); row++) {
      count += mostChunks(row);
    }
    Chunks chunks = allocate(count);
    copyAll(chunks);
    return chunks;
  }

  private void copyAll(Chunks chunks) {
    for (int row = 0; row < source.rows(); row++) {
      copy(row, chunks);
    }
  }

  /** Takes ascending rows, and leaves the others empty. */
  Chunks inRows(int[] rows) {
    long count = 0;
    for (int row : rows) {
      count += mostChunks(row);
    }
    Chunks chunks = allocate(count);
    int[] start = chunks.start();
    int ended = 0;
    for (int row : rows) {
      Arrays.fill(start, ended, row + 1, start[ended]);
      copy(row, chunks);
      ended = row + 1;
    }
    Arrays.fill(start, ended, start.length, start[ended]);
    return chunks;
  }

  /** One chunk is spare, since each entry is written before it is known to stay. */
  private Chunks allocate(long count) {
    if ((count + 1) * WIDTH > Layout.MAX_LOCAL_SIZE) {
      throw new OutOfMemoryError("a matrix has more than 2^31 entries on one rank");
    }
    int entries = (int) (count + 1) * WIDTH;
    return new Chunks(
        new int[source.rows() + 1], new int[(int) count], new int[entries], new double[entries]);
  }

  private int mostChunks(int row) {
    int[] column = source.column();
    int end = endsAtDiagonal ? row : to;
    int count = 0;
    for (int k = source.start()[row], last = source.start()[row + 1]; k < last; k++) {
      count += oneIfWithin(column[k], end);
    }
    return (count + WIDTH - 1) / WIDTH;
  }

  private void copy(int row, Chunks chunks) {
    int[] column = source.column();
    double[] value = source.value();
    int[] columns = chunks.columns();
    double[] values = chunks.values();
    int end = endsAtDiagonal ? row : to;
    int first = chunks.start()[row];
    int next = first * WIDTH;
    for (int k = source.start()[row], last = source.start()[row + 1]; k < last; k++) {
      columns[next] = column[k] - from;
      values[next] = value[k];
      next += oneIfWithin(column[k], end) & oneIfNonzero(value[k]);
    }
    int padding = columns[next - next % WIDTH];
    columns[next] = padding;
    columns[next + 1] = padding;
    columns[next + 2] = padding;
    values[next] = 0;
    int after = (next + WIDTH - 1) / WIDTH;
    for (int chunk = first; chunk < after; chunk++) {
      chunks.rows()[chunk] = row;
    }
    chunks.start()[row + 1] = after;
  }

  private int oneIfWithin(int column, int end) {
    return ((column - end) & ~(column - from)) >>> 31;
  }

  private static int oneIfNonzero(double value) {
    return (int) (-(Double.doubleToRawLongBits(value) & Long.MAX_VALUE) >>> 63);
  }
}
