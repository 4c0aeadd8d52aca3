package org.cochain.internal.io.matrix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.text.Staging;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * Writes what {@code HYPRE_IJMatrixRead} and {@code HYPRE_IJVectorRead} read on as many ranks: a
 * part for each. All is collective.
 */
public final class HypreIjWriter {
  private HypreIjWriter() {}

  public static void write(Staging staging, Path prefix, SparseMatrix matrix) {
    writePart(
        staging,
        prefix,
        matrix.range().communicator(),
        file -> {
          file.appendOnce(rangeOf(matrix.range()) + " " + rangeOf(matrix.domain()) + "\n");
          MatrixMarketWriter.appendEntries(file, matrix, 0);
        });
  }

  public static void write(Staging staging, Path prefix, Vector vector) {
    Layout rows = vector.layout();
    writePart(
        staging,
        prefix,
        rows.communicator(),
        file -> {
          file.appendOnce(rangeOf(rows) + "\n");
          file.appendLines(
              rows.localSize(),
              (text, row) ->
                  text.append(rows.first() + row)
                      .append(' ')
                      .append(vector.values()[row])
                      .append('\n'));
        });
  }

  private static void writePart(
      Staging staging, Path prefix, Communicator world, Consumer<SharedFile> content) {
    world.agree(
        () ->
            content.accept(
                staging.create(ThreadEngine.single(), HypreIjFile.partPath(prefix, world.rank()))));
    if (world.isRoot()) {
      // Older parts from a run on more ranks are removed, or they would be read after these.
      IntStream.iterate(world.size(), part -> part + 1)
          .mapToObj(part -> HypreIjFile.partPath(prefix, part))
          .takeWhile(Files::isRegularFile)
          .forEach(staging::supersede);
    }
  }

  private static String rangeOf(Layout layout) {
    return layout.first() + " " + (layout.first() + layout.localSize() - 1);
  }
}
