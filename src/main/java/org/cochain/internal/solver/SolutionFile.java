package org.cochain.internal.solver;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
  private enum Format {
    MTX,
    VTU,
    PVTU
  }

  private SolutionFile() {}

  /** Collective. Finds now what would make the writing fail after a long solve. */
  public static void requireWritable(Communicator communicator, Path path, boolean hasMesh) {
    formatOf(path, hasMesh);
    SharedFile.requireWritable(communicator, path);
  }

  /** Collective. */
  public static void write(Path path, DeRhamSystem system, Vector solution) {
    FiniteElementSpace elements = system.elements();
    Format format = formatOf(path, elements != null);
    if (elements == null) {
      MatrixMarketWriter.write(path, List.of(solution));
      return;
    }
    DiscreteField field = new DiscreteField(elements, solution);
    switch (format) {
      case MTX -> MatrixMarketWriter.write(path, List.of(SourceNumbering.reorder(field)));
      case VTU -> VtkFile.writeSingle(path, field);
      case PVTU -> VtkFile.writePieces(path, field);
    }
  }

  private static Format formatOf(Path path, boolean hasMesh) {
    Format format =
        Arrays.stream(Format.values())
            .filter(candidate -> path.toString().toUpperCase(Locale.ROOT).endsWith("." + candidate))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "cannot write %s: a solution file must end in .mtx, .vtu or .pvtu", path));
    if (format != Format.MTX && !hasMesh) {
      throw new BadInputException(
          "cannot write %s: VTK output needs a mesh; for a system given as matrices use .mtx",
          path);
    }
    return format;
  }
}
