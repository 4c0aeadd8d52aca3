package org.cochain.internal.io.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.text.SharedFile;
import org.cochain.internal.io.text.Staging;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** Writes Matrix Market files, with digits enough to restore every bit. All is collective. */
public final class MatrixMarketWriter {
  private MatrixMarketWriter() {}

  /** Writes vectors as the columns of an array. */
  public static void write(Path path, List<Vector> columns) {
    Staging.publish(
        columns.get(0).layout().communicator(), staging -> write(staging, path, columns));
  }

  /** Writes every stored entry in coordinate form. */
  public static void write(Path path, SparseMatrix matrix) {
    Staging.publish(matrix.range().communicator(), staging -> write(staging, path, matrix));
  }

  public static void write(Staging staging, Path path, List<Vector> columns) {
    Layout rows = columns.get(0).layout();
    SharedFile file = staging.create(rows.communicator(), path);
    appendHeader(file, "array", rows.globalSize(), columns.size());
    for (Vector column : columns) {
      file.appendLines(
          rows.localSize(), (text, row) -> text.append(column.values()[row]).append('\n'));
    }
  }

  public static void write(Staging staging, Path path, SparseMatrix matrix) {
    SharedFile file = staging.create(matrix.range().communicator(), path);
    appendHeader(
        file,
        "coordinate",
        matrix.range().globalSize(),
        matrix.domain().globalSize(),
        matrix.countEntries());
    appendEntries(file, matrix, 1);
  }

  private static void appendHeader(SharedFile file, String format, long... sizes) {
    String line = LongStream.of(sizes).mapToObj(Long::toString).collect(Collectors.joining(" "));
    file.appendOnce("%%MatrixMarket matrix " + format + " real general\n" + line + "\n");
  }

  /** A line of row, column and value for each entry, with indices that count from {@code base}. */
  static void appendEntries(SharedFile file, SparseMatrix matrix, int base) {
    Csr local = matrix.local();
    file.appendLines(
        local.rows(),
        (text, row) -> {
          for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
            text.append(matrix.range().first() + row + base)
                .append(' ')
                .append(matrix.columns().globalOf(local.column()[k]) + base)
                .append(' ')
                .append(local.value()[k])
                .append('\n');
          }
        });
  }
}
