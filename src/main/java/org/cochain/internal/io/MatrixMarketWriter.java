package org.cochain.internal.io;

import java.nio.file.Path;
import java.util.List;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;

/** Writes Matrix Market files, with digits enough to restore every bit. All is collective. */
public final class MatrixMarketWriter {

  private MatrixMarketWriter() {}

  /** Writes vectors as the columns of an array. */
  public static void write(Path path, List<Vector> columns) {
    Layout rows = columns.get(0).layout();
    SharedFile.write(
        rows.communicator(),
        path,
        file -> {
          file.appendOnce(
              "%%MatrixMarket matrix array real general\n"
                  + rows.globalSize()
                  + " "
                  + columns.size()
                  + "\n");
          for (Vector column : columns) {
            file.appendLines(
                rows.localSize(), (text, row) -> text.append(column.values()[row]).append('\n'));
          }
        });
  }

  /** Writes every stored entry in coordinate form. */
  public static void write(Path path, SparseMatrix matrix) {
    Layout rows = matrix.range();
    Csr local = matrix.local();
    SharedFile.write(
        rows.communicator(),
        path,
        file -> {
          file.appendOnce(
              "%%MatrixMarket matrix coordinate real general\n"
                  + rows.globalSize()
                  + " "
                  + matrix.domain().globalSize()
                  + " "
                  + matrix.countEntries()
                  + "\n");
          file.appendLines(
              rows.localSize(),
              (text, row) -> {
                for (int k = local.start()[row]; k < local.start()[row + 1]; k++) {
                  text.append(rows.first() + row + 1)
                      .append(' ')
                      .append(matrix.columns().globalOf(local.column()[k]) + 1)
                      .append(' ')
                      .append(local.value()[k])
                      .append('\n');
                }
              });
        });
  }
}
