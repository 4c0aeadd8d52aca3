package org.cochain.internal.io.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * A matrix or vector whose sizes are known, and whose entries can be read into any layout. A file
 * must be open to every rank.
 */
public interface MatrixSource extends ColumnSource {
  /** Collective. Opens a Matrix Market file, or the hypre IJ parts {@code path.00000} and on. */
  static MatrixSource open(Communicator communicator, Path path) {
    Optional<Path> prefix = HypreIjFile.prefixOf(path);
    // Decided together, so that ranks that see different files fail and do not part ways.
    return communicator.any(prefix.isPresent())
        ? HypreIjFile.open(communicator, prefix.orElse(path))
        : MatrixMarketFile.open(communicator, path);
  }

  /** Collective. The distribution of the rows that suits the file. */
  Layout rowLayout();

  /** Collective. The distribution of the columns that suits the file. */
  Layout columnLayout();

  /** Collective. Each rank parses an equal share of a file's bytes. Repeated entries add up. */
  SparseMatrix read(Layout rows, Layout columns);

  @Override
  default List<Vector> readColumns(Layout rows) {
    SparseMatrix matrix = read(rows, Layout.even(rows.communicator(), columns()));
    List<Vector> vectors = Stream.generate(() -> Vector.zeros(rows)).limit(columns()).toList();
    Csr entries = matrix.local();
    for (int row = 0; row < entries.rows(); row++) {
      for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
        vectors.get((int) matrix.columns().globalOf(entries.column()[k])).values()[row] =
            entries.value()[k];
      }
    }
    return vectors;
  }

  @Override
  default MatrixSource upright() {
    return this;
  }

  /** The number that the file gives its first row. */
  long firstRowNumber();
}
