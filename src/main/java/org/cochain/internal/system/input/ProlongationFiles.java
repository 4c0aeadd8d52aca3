package org.cochain.internal.system.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.space.MatrixSpace;

/** Reads a hierarchy that is given as bare prolongations. */
final class ProlongationFiles {
  private ProlongationFiles() {}

  /**
   * Collective. Each chain runs from the finest space down, and belongs to the space that has as
   * many unknowns as its first file has rows.
   *
   * @param spaces the layouts of the fine spaces, by degree
   */
  static Map<Integer, MatrixSpace.Chain> read(List<List<Path>> chains, List<Layout> spaces) {
    Map<Integer, MatrixSpace.Chain> byDegree = new HashMap<>();
    for (List<Path> chain : chains) {
      List<MatrixSource> files =
          chain.stream()
              .map(path -> MatrixSource.open(spaces.get(0).communicator(), path))
              .toList();
      int degree = degreeOf(files.get(0), spaces, byDegree.keySet());
      List<SparseMatrix> prolongations = new ArrayList<>();
      Layout rows = spaces.get(degree);
      for (int k = 0; k < files.size(); k++) {
        MatrixSource file = files.get(k);
        if (k > 0) {
          DerivativeInputs.requireRowPerColumn(file, files.get(k - 1));
        }
        if (file.columns() > file.rows() || file.columns() == 0) {
          throw new BadInputException(
              "%s is %d x %d, but a prolongation has a row for each fine unknown and a column for"
                  + " each coarse one",
              file.name(), file.rows(), file.columns());
        }
        prolongations.add(
            file.read(rows, file.columnLayout()).mapAndDropZeros((row, column, value) -> value));
        rows = prolongations.get(k).domain();
      }
      byDegree.put(
          degree,
          new MatrixSpace.Chain(prolongations, chain.stream().map(Path::toString).toList()));
    }
    return byDegree;
  }

  private static int degreeOf(MatrixSource finest, List<Layout> spaces, Set<Integer> taken) {
    for (int degree = spaces.size() - 1; degree >= 0; degree--) {
      if (spaces.get(degree).globalSize() == finest.rows() && !taken.contains(degree)) {
        return degree;
      }
    }
    throw new BadInputException(
        "%s has %d rows, but the spaces have %s unknowns; give one list of prolongations for a"
            + " space, from the finest down",
        finest.name(), finest.rows(), spaces.stream().map(Layout::globalSize).toList());
  }
}
