package org.cochain;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.system.output.SolutionFile;

/**
 * Tests output files before a long run, and writes small ones. Every method is collective. A file
 * appears whole or not at all, and one that cannot be written is bad input on every rank.
 */
public final class OutputFiles {
  private OutputFiles() {}

  /** Fails now if the file could not be written later. It leaves no trace. */
  public static void requireWritable(Ranks ranks, Path file) {
    SharedFile.requireWritable(ranks.communicator, file);
  }

  /**
   * The same for {@link Solution#write} and its like, which also need an extension that they know.
   *
   * @param hasMesh whether the problem is posed on a mesh, as VTK's formats need
   */
  public static void requireSolutionFile(Ranks ranks, Path file, boolean hasMesh) {
    SolutionFile.requireWritable(ranks.communicator, file, hasMesh);
  }

  /** Makes a folder, and any above it, if they are missing. */
  public static void createFolder(Ranks ranks, Path folder) {
    SharedFile.createFolder(ranks.communicator, folder);
  }

  /** Writes the text of rank 0 in UTF-8. The file may also be a pipe or a terminal. */
  public static void writeText(Ranks ranks, Path file, String text) {
    SharedFile.writeText(ranks.communicator, file, text);
  }

  /**
   * Writes the {@code .pvd} index with which ParaView shows VTK files as a time series.
   *
   * @param names those of the files for the times 0, 1, 2 and so on, relative to the index
   */
  public static void writeSeries(Ranks ranks, Path index, List<String> names) {
    VtkFile.writeSeries(ranks.communicator, index, names);
  }
}
