package org.cochain.internal.io.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Path;
import java.util.Arrays;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.text.ByteRange;
import org.cochain.internal.io.text.FileScanner;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.mesh.MeshSource;

/**
 * A whole number for each cell, one to a line, in the order of the mesh's source. METIS writes
 * partitions so, and weights are given so. Both methods are collective.
 */
public final class CellNumbersFile {
  private CellNumbersFile() {}

  /** The numbers of this rank's cells. {@code what} is what one of them is, as in "a weight". */
  public static int[] read(Path path, MeshSource mesh, String what) {
    Communicator communicator = mesh.piece().communicator();
    IntArrayList numbers = new IntArrayList();
    communicator.agree(
        () -> {
          ByteRange lines;
          try (FileScanner in = new FileScanner(path)) {
            lines = new ByteRange(in.position(), in.size());
          }
          lines
              .shareOf(communicator)
              .readLines(
                  path,
                  in -> {
                    long number = in.nextLong(what);
                    if (number < 0 || number >= Integer.MAX_VALUE) {
                      throw in.error(
                          "expected "
                              + what
                              + " from 0 to "
                              + (Integer.MAX_VALUE - 1)
                              + ", but found "
                              + number);
                    }
                    numbers.add((int) number);
                  });
        });
    Layout inFile = Layout.ofLocalSize(communicator, numbers.size());
    IndexScatter places = mesh.places();
    if (inFile.globalSize() != places.layout().globalSize()) {
      throw new BadInputException(
          "%s has %d numbers, but %s has %d cells; it needs %s for each cell",
          path,
          inFile.globalSize(),
          mesh.piece().info().source(),
          places.layout().globalSize(),
          what);
    }
    return Arrays.stream(new IndexScatter(inFile, places.indices()).pull(numbers::getInt))
        .mapToInt(Math::toIntExact)
        .toArray();
  }

  public static void write(Path path, MeshSource mesh, int[] numbers) {
    long[] inOrder = mesh.places().push(cell -> numbers[cell], Reduction.MAX);
    SharedFile.write(
        mesh.piece().communicator(),
        path,
        file ->
            file.appendLines(
                inOrder.length, (text, line) -> text.append(inOrder[line]).append('\n')));
  }
}
