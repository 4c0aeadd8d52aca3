package org.cochain.internal.solve.eigen;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.system.output.SolutionFile;

/** Writes modes in the format that the file's extension names. */
public final class ModesFile {
  private ModesFile() {}

  /**
   * Collective. VTK gets the harmonic forms too; a Matrix Market array has the true modes alone.
   */
  public static void write(Path path, Pencil pencil, ModeSearch.Result found) {
    Map<String, Vector> named = new LinkedHashMap<>();
    found
        .ofKind(Mode.Kind.TRUE)
        .forEach(mode -> named.put("mode_" + (named.size() + 1), mode.vector()));
    int modes = named.size();
    if (VtkFile.isName(path)) {
      found
          .ofKind(Mode.Kind.HARMONIC)
          .forEach(mode -> named.put("harmonic_" + (named.size() - modes + 1), mode.vector()));
    }
    SolutionFile.write(
        path, pencil.system().elementSpaces().values().stream().findFirst().orElse(null), named);
  }
}
