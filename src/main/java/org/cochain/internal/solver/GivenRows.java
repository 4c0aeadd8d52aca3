package org.cochain.internal.solver;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.MatrixBuilder;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;

/** Checks and copies the arrays that a user hands over. All is collective. */
public final class GivenRows {
  private GivenRows() {}

  public static Vector toVector(Layout layout, double[] values) {
    layout
        .communicator()
        .agree(
            () -> {
              if (values.length != layout.localSize()) {
                throw new BadInputException(
                    "rank %d gave %d values, but holds %d entries",
                    layout.communicator().rank(), values.length, layout.localSize());
              }
              for (int i = 0; i < values.length; i++) {
                if (!Double.isFinite(values[i])) {
                  throw new BadInputException(
                      "entry %d of the vector is %s", layout.first() + i, values[i]);
                }
              }
            });
    return Vector.wrap(layout, values.clone());
  }

  /** The columns of a square matrix are divided as its rows are, and others evenly. */
  public static SparseMatrix toMatrix(
      Communicator communicator, long columns, int[] start, long[] column, double[] value) {
    if (communicator.allReduce(columns, Reduction.MIN)
            != communicator.allReduce(columns, Reduction.MAX)
        || columns < 0) {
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
