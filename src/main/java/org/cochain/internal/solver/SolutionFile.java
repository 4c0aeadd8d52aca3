package org.cochain.internal.solver;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.io.MatrixMarketWriter;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.io.VtkFile;
import org.cochain.internal.linalg.Vector;

/** Writes a solution in the format that the file's extension names. */
public final class SolutionFile {
  private SolutionFile() {}

  /** Collective. Finds now what would make the writing fail after a long solve. */
  public static void requireWritable(Communicator communicator, Path path, boolean hasMesh) {
    requireKnownFormat(path, hasMesh);
    SharedFile.requireWritable(communicator, path);
  }

  /** Collective. */
  public static void write(Path path, DeRhamSystem system, Vector solution) {
    FiniteElementSpace elements = system.elements();
    requireKnownFormat(path, elements != null);
    if (elements == null) {
      MatrixMarketWriter.write(path, List.of(solution));
    } else if (VtkFile.isName(path)) {
      VtkFile.write(path, new DiscreteField(elements, solution));
    } else {
      MatrixMarketWriter.write(path, List.of(SourceNumbering.reorder(elements, solution)));
    }
  }

  private static void requireKnownFormat(Path path, boolean hasMesh) {
    if (!VtkFile.isName(path) && !path.toString().matches("(?is).*\\.mtx")) {
      throw new BadInputException(
          "cannot write %s: a solution file must end in .mtx, .vtu or .pvtu", path);
    }
    if (VtkFile.isName(path) && !hasMesh) {
      throw new BadInputException(
          "cannot write %s: VTK output needs a mesh; for a system given as matrices use .mtx",
          path);
    }
  }
}
