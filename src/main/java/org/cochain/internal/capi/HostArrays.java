package org.cochain.internal.capi;

import com.sun.jna.Pointer;
import java.util.stream.LongStream;
import org.cochain.Failures;
import org.cochain.Matrix;
import org.cochain.Ranks;

/** Copies from and to a C program's arrays, given their addresses. All is collective. */
final class HostArrays {
  private static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private HostArrays() {}

  private record Copy(int[] start, long[] column, double[] value) {}

  /** The last three are the addresses of compressed rows, with 64-bit indices. */
  static Matrix matrix(Ranks ranks, long rows, long columns, long start, long column, long value) {
    Copy copy = ranks.agree(() -> copy(ranks, rows, start, column, value));
    return Matrix.ofRows(ranks, columns, copy.start, copy.column, copy.value);
  }

  private static Copy copy(Ranks ranks, long rows, long starts, long column, long value) {
    int count = length(ranks, "rows", rows);
    long[] start =
        count == 0 ? new long[1] : at(ranks, "start", starts, count).getLongArray(0, count + 1);
    for (int row = 0; row < count; row++) {
      if (start[0] != 0 || start[row + 1] < start[row]) {
        throw Failures.badInput(
            "rank %d: start must rise from 0, but its local row %d runs from %d to %d",
            ranks.rank(), row, start[row], start[row + 1]);
      }
    }
    int entries = length(ranks, "entries", start[count]);
    return new Copy(
        LongStream.of(start).mapToInt(position -> (int) position).toArray(),
        entries == 0 ? new long[0] : at(ranks, "column", column, entries).getLongArray(0, entries),
        copy(ranks, "value", value, entries));
  }

  static double[] reals(Ranks ranks, String name, long address, long count) {
    return ranks.agree(() -> copy(ranks, name, address, length(ranks, "values of " + name, count)));
  }

  private static double[] copy(Ranks ranks, String name, long address, int count) {
    double[] values = new double[count];
    at(ranks, name, address, count).read(0, values, 0, count);
    return values;
  }

  /** Not collective. An empty array may be NULL. */
  static Pointer at(Ranks ranks, String name, long address, int count) {
    if (address == 0 && count > 0) {
      throw Failures.badInput("rank %d: %s is NULL", ranks.rank(), name);
    }
    return new Pointer(address);
  }

  private static int length(Ranks ranks, String what, long count) {
    if (count < 0 || count >= LONGEST_ARRAY) {
      throw Failures.badInput(
          "rank %d gave %d %s, but may give from 0 to %d",
          ranks.rank(), count, what, LONGEST_ARRAY - 1);
    }
    return (int) count;
  }
}
