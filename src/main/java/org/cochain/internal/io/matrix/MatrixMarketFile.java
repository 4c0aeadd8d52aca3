package org.cochain.internal.io.matrix;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.text.ByteRange;
import org.cochain.internal.io.text.FileScanner;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** The Matrix Market exchange format (Boisvert, Pozo and Remington, NISTIR 5935). */
record MatrixMarketFile(
    Communicator communicator, Path path, MatrixMarketHeader header, boolean isTransposed)
    implements MatrixSource {

  static MatrixSource open(Communicator communicator, Path path) {
    return new MatrixMarketFile(
        communicator, path, communicator.agreeOn(() -> MatrixMarketHeader.read(path)), false);
  }

  @Override
  public MatrixSource upright() {
    return new MatrixMarketFile(
        communicator, path, header, header.rows() <= 3 && header.columns() > 3);
  }

  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public long rows() {
    return isTransposed ? header.columns() : header.rows();
  }

  @Override
  public long columns() {
    return isTransposed ? header.rows() : header.columns();
  }

  @Override
  public long mostEntries() {
    return header.entries() * (header.mirror() == 0 ? 1 : 2);
  }

  @Override
  public long firstRowNumber() {
    return 1;
  }

  @Override
  public Layout rowLayout() {
    return Layout.even(communicator, rows());
  }

  @Override
  public Layout columnLayout() {
    return Layout.even(communicator, columns());
  }

  @Override
  public SparseMatrix read(Layout rows, Layout columns) {
    MatrixBuilder matrix =
        new MatrixBuilder(rows, columns, mostEntries() / communicator.size() * 21 / 20);
    if (header.isArray()) {
      readArray(matrix);
    } else {
      readCoordinates(matrix);
    }
    return matrix.build();
  }

  private void readCoordinates(MatrixBuilder matrix) {
    long[] belowAndAbove = new long[2];
    readLines(
        in -> {
          long row = index(in, "a row number", header.rows());
          long column = index(in, "a column number", header.columns());
          add(matrix, row, column, header.isPattern() ? 1 : in.nextDouble("a finite value"));
          belowAndAbove[0] += row > column ? 1 : 0;
          belowAndAbove[1] += row < column ? 1 : 0;
        });
    communicator.allReduce(belowAndAbove, Reduction.SUM);
    if (header.mirror() != 0 && belowAndAbove[0] > 0 && belowAndAbove[1] > 0) {
      throw new BadInputException(
          "%s: a symmetric file holds one triangle, but this has %d entries below the diagonal and"
              + " %d above; if it holds the whole matrix, call it 'general'",
          path, belowAndAbove[0], belowAndAbove[1]);
    }
  }

  /** Values run down the columns; in a symmetric array each column starts at the diagonal. */
  private void readArray(MatrixBuilder matrix) {
    DoubleArrayList values = new DoubleArrayList();
    readLines(in -> values.add(in.nextDouble("a finite value")));
    long row = Layout.ofLocalSize(communicator, values.size()).first();
    long column = 0;
    for (int i = 0; i < values.size(); i++, row++) {
      while (row >= header.rows()) {
        column++;
        row += header.mirror() * column - header.rows();
      }
      add(matrix, row, column, values.getDouble(i));
    }
  }

  private void add(MatrixBuilder matrix, long i, long j, double value) {
    matrix.add(isTransposed ? j : i, isTransposed ? i : j, value);
    if (header.mirror() != 0 && i != j) {
      matrix.add(j, i, header.mirror() * value);
    }
  }

  private static long index(FileScanner in, String what, long size) {
    long number = in.nextLong(what);
    if (number < 1 || number > size) {
      throw in.error("expected " + what + " from 1 to " + size + ", but found " + number);
    }
    return number - 1;
  }

  private void readLines(Consumer<FileScanner> entry) {
    ByteRange share = new ByteRange(header.dataStart(), header.fileSize()).shareOf(communicator);
    long found = communicator.sum(communicator.agreeOn(() -> share.readLines(path, entry)));
    if (found != header.entries()) {
      throw new BadInputException(
          "%s: the header announces %d entries, but the file holds %d%s",
          path, header.entries(), found, found < header.entries() ? "; it may be truncated" : "");
    }
  }
}
