package org.cochain.internal.system.output;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.system.DiscreteSystem;
import org.jspecify.annotations.Nullable;

/** Writes solutions in the format that the file's extension names. */
public final class SolutionFile {
  private SolutionFile() {}

  /** Collective. Finds now what would make the writing fail after a long solve. */
  public static void requireWritable(Communicator communicator, Path path, boolean hasMesh) {
    requireKnownFormat(path, hasMesh);
    SharedFile.requireWritable(communicator, path);
  }

  /** Collective. Only a system given as matrices may have several solutions. */
  public static void write(Path path, DiscreteSystem system, List<Vector> solutions) {
    write(path, system, solutions, Map.of());
  }

  /** Collective. The same with further numbers on the cells, which only VTK's formats show. */
  public static void write(
      Path path, DiscreteSystem system, List<Vector> solutions, Map<String, double[]> onCells) {
    requireKnownFormat(path, !system.hasUserNumbering());
    if (VtkFile.isName(path)) {
      system.writeVtk(path, solutions.get(0), onCells);
    } else {
      MatrixMarketWriter.write(path, solutions.stream().map(system::inFileOrder).toList());
    }
  }

  /**
   * Collective. Writes named functions of one space, which is null for a system given as matrices.
   * In .mtx each is a column.
   */
  public static void write(
      Path path, @Nullable FiniteElementSpace space, Map<String, Vector> functions) {
    requireKnownFormat(path, space != null);
    if (space != null && VtkFile.isName(path)) {
      Map<String, DiscreteField> fields = new LinkedHashMap<>();
      functions.forEach((name, values) -> fields.put(name, new DiscreteField(space, values)));
      VtkFile.write(path, fields);
    } else {
      MatrixMarketWriter.write(
          path,
          functions.values().stream()
              .map(values -> space == null ? values : SourceNumbering.reorder(space, values))
              .toList());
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
