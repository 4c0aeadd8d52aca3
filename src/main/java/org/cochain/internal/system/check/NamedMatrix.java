package org.cochain.internal.system.check;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** A matrix with the name that messages give it. */
record NamedMatrix(SparseMatrix matrix, Origin origin) {
  Csr rows() {
    return matrix.local();
  }

  Communicator communicator() {
    return matrix.range().communicator();
  }

  /** Collective. Throws on all ranks for the first row that is wrong. */
  void reject(IntPredicate isWrong, IntFunction<String> problem) {
    communicator()
        .agree(
            () -> {
              int row = Indices.next(0, rows().rows(), isWrong);
              if (row < rows().rows()) {
                throw error(matrix.range().first() + row, problem.apply(row));
              }
            });
  }

  BadInputException error(long row, String problem) {
    return new BadInputException("%s: %s", origin.row(row), problem);
  }

  /** A row's values, or their number if they are many. */
  String values(int row) {
    return rows().length(row) > 4
        ? rows().length(row) + " entries"
        : Arrays.toString(
            Arrays.copyOfRange(rows().value(), rows().start()[row], rows().start()[row + 1]));
  }
}
