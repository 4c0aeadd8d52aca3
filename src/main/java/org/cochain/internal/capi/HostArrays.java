package org.cochain.internal.capi;

import com.sun.jna.Pointer;
import java.util.stream.LongStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.solver.GivenRows;

/** Copies from and to a C program's arrays, given their addresses. All is collective. */
final class HostArrays {
  private HostArrays() {}

  /** The addresses of compressed rows, with 64-bit indices. */
  record Rows(long count, long start, long column, long value) {}

  private record Copy(int[] start, long[] column, double[] value) {}

  static SparseMatrix matrix(Communicator ranks, Rows rows, long columns) {
    Copy copy = ranks.agreeOn(() -> copy(ranks, rows));
    return GivenRows.toMatrix(ranks, columns, copy.start, copy.column, copy.value);
  }

  private static Copy copy(Communicator ranks, Rows rows) {
    int count = length(ranks, "rows", rows.count);
    long[] start =
        count == 0 ? new long[1] : at(ranks, "start", rows.start, count).getLongArray(0, count + 1);
    for (int row = 0; row < count; row++) {
      if (start[0] != 0 || start[row + 1] < start[row]) {
        throw new BadInputException(
            "rank %d: start must rise from 0, but its local row %d runs from %d to %d",
            ranks.rank(), row, start[row], start[row + 1]);
      }
    }
    int entries = length(ranks, "entries", start[count]);
    return new Copy(
        LongStream.of(start).mapToInt(position -> (int) position).toArray(),
        entries == 0
            ? new long[0]
            : at(ranks, "column", rows.column, entries).getLongArray(0, entries),
        copy(ranks, "value", rows.value, entries));
  }

  static double[] reals(Communicator ranks, String name, long address, long count) {
    return ranks.agreeOn(
        () -> copy(ranks, name, address, length(ranks, "values of " + name, count)));
  }

  private static double[] copy(Communicator ranks, String name, long address, int count) {
    double[] values = new double[count];
    at(ranks, name, address, count).read(0, values, 0, count);
    return values;
  }

  /** Not collective. An empty array may be NULL. */
  static Pointer at(Communicator ranks, String name, long address, int count) {
    if (address == 0 && count > 0) {
      throw new BadInputException("rank %d: %s is NULL", ranks.rank(), name);
    }
    return new Pointer(address);
  }

  private static int length(Communicator ranks, String what, long count) {
    if (count < 0 || count >= Layout.MAX_LOCAL_SIZE) {
      throw new BadInputException(
          "rank %d gave %d %s, but may give from 0 to %d",
          ranks.rank(), count, what, Layout.MAX_LOCAL_SIZE - 1);
    }
    return (int) count;
  }
}
