package org.cochain.internal.solver;

import java.nio.file.Path;
import org.cochain.internal.io.MatrixMarketWriter;

/** Writes a system as the Matrix Market files that {@link SystemFiles} reads. */
public final class SystemExport {
  private SystemExport() {}

  /** Collective. A.mtx comes last, so a folder that has it is complete. */
  public static void write(DeRhamSystem system, Path folder) {
    for (int k = 0; k < system.degree(); k++) {
      MatrixMarketWriter.write(
          folder.resolve(k == 0 ? "G.mtx" : "C.mtx"), system.derivatives().get(k));
    }
    if (system.degree() > 0) {
      MatrixMarketWriter.write(folder.resolve("coords.mtx"), system.geometry());
    }
    MatrixMarketWriter.write(folder.resolve("b.mtx"), system.loads());
    MatrixMarketWriter.write(folder.resolve("A.mtx"), system.matrix());
  }
}
