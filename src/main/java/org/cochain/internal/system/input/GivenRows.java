package org.cochain.internal.system.input;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * Checks and copies the arrays that a user hands over. All is collective, unless it says otherwise.
 */
public final class GivenRows {
  private GivenRows() {}

  public static Vector toVector(Layout layout, double[] values) {
    layout.communicator().agree(() -> requireEntries(layout, values));
    return Vector.wrap(layout, values.clone());
  }

  /** Not collective. */
  public static void requireEntries(Layout layout, double[] values) {
    requireLength(layout, values);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new BadInputException("entry %d of the vector is %s", layout.first() + i, values[i]);
      }
    }
  }

  /** Not collective. */
  public static void requireLength(Layout layout, double[] values) {
    if (values.length != layout.localSize()) {
      throw new BadInputException(
          "rank %d gave %d values, but holds %d entries",
          layout.communicator().rank(), values.length, layout.localSize());
    }
  }

  /** The ranks' shares follow one another, and may have any lengths. */
  static List<Vector> toAxes(Communicator communicator, List<double[]> axes) {
    if (differs(communicator, axes.size())) {
      throw new BadInputException("all ranks must give coordinates on the same number of axes");
    }
    if (axes.isEmpty()) {
      return List.of();
    }
    Layout layout = Layout.ofLocalSize(communicator, axes.get(0).length);
    try {
      return axes.stream().map(axis -> toVector(layout, axis)).toList();
    } catch (BadInputException e) {
      throw new BadInputException("the coordinates: %s", String.valueOf(e.getMessage()));
    }
  }

  private static boolean differs(Communicator communicator, long value) {
    return communicator.allReduce(value, Reduction.MIN)
        != communicator.allReduce(value, Reduction.MAX);
  }

  /** The columns of a square matrix are divided as its rows are, and others evenly. */
  public static SparseMatrix toMatrix(
      Communicator communicator, long columns, int[] start, long[] column, double[] value) {
    if (differs(communicator, columns) || columns < 0) {
      throw new BadInputException(
          "all ranks must give a matrix the same number of columns, from 0");
    }
    Layout rows = Layout.ofLocalSize(communicator, Math.max(0, start.length - 1));
    MatrixBuilder matrix =
        new MatrixBuilder(
            rows,
            columns == rows.globalSize() ? rows : Layout.even(communicator, columns),
            column.length);
    communicator.agree(
        () -> {
          for (int row = 0; row < rows.localSize(); row++) {
            if (start[row] < 0
                || start[row] > start[row + 1]
                || start[row + 1] > Math.min(column.length, value.length)) {
              throw new BadInputException(
                  "row %d of the matrix runs from entry %d to %d, but there are %d",
                  rows.first() + row,
                  start[row],
                  start[row + 1],
                  Math.min(column.length, value.length));
            }
            for (int k = start[row]; k < start[row + 1]; k++) {
              if (column[k] < 0 || column[k] >= columns || !Double.isFinite(value[k])) {
                throw new BadInputException(
                    "row %d of the matrix has the value %s in column %d, but needs a finite one in"
                        + " a column below %d",
                    rows.first() + row, value[k], column[k], columns);
              }
              matrix.add(rows.first() + row, column[k], value[k]);
            }
          }
        });
    return matrix.build();
  }
}
