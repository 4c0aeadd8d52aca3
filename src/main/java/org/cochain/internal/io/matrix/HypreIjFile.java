package org.cochain.internal.io.matrix;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.text.ByteRange;
import org.cochain.internal.io.text.FileScanner;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The text that {@code HYPRE_IJMatrixPrint} and {@code HYPRE_IJVectorPrint} write: one part for
 * each of the writer's ranks, with its ranges on the first line and then one entry a line.
 */
final class HypreIjFile implements MatrixSource {
  private static final String FIRST_SUFFIX = ".00000";

  /** The shortest entry is an index, a blank, a digit and a line end. */
  private static final int LEAST_ENTRY_BYTES = 4;

  private final Communicator communicator;
  private final Path prefix;
  private final List<HypreIjPart> parts;
  private final HypreIjPart first;
  private final HypreIjPart last;

  private HypreIjFile(Communicator communicator, Path prefix, List<HypreIjPart> parts) {
    this.communicator = communicator;
    this.prefix = prefix;
    this.parts = parts;
    first = parts.get(0);
    last = parts.get(parts.size() - 1);
  }

  /** The prefix of the parts, if a path is that prefix or the first part. */
  static Optional<Path> prefixOf(Path path) {
    String name = path.toString();
    if (name.endsWith(FIRST_SUFFIX)) {
      return Optional.of(Path.of(name.substring(0, name.length() - FIRST_SUFFIX.length())));
    }
    boolean hasParts = Files.exists(partPath(path, 0)) || Files.exists(partPath(path, 1));
    return hasParts && !Files.isRegularFile(path) ? Optional.of(path) : Optional.empty();
  }

  static MatrixSource open(Communicator communicator, Path prefix) {
    List<HypreIjPart> headers =
        communicator.agreeOn(() -> communicator.isRoot() ? readHeaders(prefix) : List.of());
    Message in = communicator.broadcast(0, out -> headers.forEach(part -> part.write(out)));
    List<HypreIjPart> parts = new ArrayList<>();
    while (in.hasMore()) {
      parts.add(HypreIjPart.from(in));
    }
    return new HypreIjFile(communicator, prefix, parts);
  }

  private static List<HypreIjPart> readHeaders(Path prefix) {
    List<HypreIjPart> parts = new ArrayList<>(List.of(HypreIjPart.read(partPath(prefix, 0))));
    // Looking one part further names a missing part, where stopping would give a smaller matrix.
    for (int p = 1;
        Files.exists(partPath(prefix, p)) || Files.exists(partPath(prefix, p + 1));
        p++) {
      parts.add(HypreIjPart.read(partPath(prefix, p)));
      if (!parts.get(p).follows(parts.get(p - 1))) {
        throw new BadInputException(
            "%s, line 1: its ranges do not continue those of %s",
            partPath(prefix, p), partPath(prefix, p - 1));
      }
    }
    return parts;
  }

  static Path partPath(Path prefix, int part) {
    return Path.of(String.format(Locale.ROOT, "%s.%05d", prefix, part));
  }

  @Override
  public String name() {
    return prefix.toString();
  }

  @Override
  public long rows() {
    return last.lastRow() - first.firstRow() + 1;
  }

  @Override
  public long columns() {
    return last.lastColumn() - first.firstColumn() + 1;
  }

  @Override
  public long mostEntries() {
    return dataLength() / LEAST_ENTRY_BYTES;
  }

  @Override
  public long firstRowNumber() {
    return first.firstRow();
  }

  @Override
  public Layout rowLayout() {
    return layout(rows(), part -> part.lastRow() - part.firstRow() + 1);
  }

  @Override
  public Layout columnLayout() {
    return first.isVector()
        ? Layout.even(communicator, 1)
        : layout(columns(), part -> part.lastColumn() - part.firstColumn() + 1);
  }

  /** Keeps the writer's partition, which is likely a good one, if the parts divide evenly. */
  private Layout layout(long size, ToLongFunction<HypreIjPart> partSize) {
    if (parts.size() % communicator.size() != 0) {
      return Layout.even(communicator, size);
    }
    int each = parts.size() / communicator.size();
    return Layout.ofLocalSize(
        communicator,
        parts.stream()
            .skip((long) each * communicator.rank())
            .limit(each)
            .mapToLong(partSize)
            .sum());
  }

  private long dataLength() {
    return parts.stream().mapToLong(HypreIjPart::dataLength).sum();
  }

  @Override
  public SparseMatrix read(Layout rows, Layout columns) {
    MatrixBuilder matrix = new MatrixBuilder(rows, columns, rows.localSize());
    ByteRange share = new ByteRange(0, dataLength()).shareOf(communicator);
    communicator.agree(
        () -> {
          long before = 0;
          for (int p = 0; p < parts.size(); p++) {
            HypreIjPart part = parts.get(p);
            long shift = part.data().from() - before;
            new ByteRange(
                    Math.max(share.from(), before) + shift,
                    Math.min(share.to() + shift, part.data().to()))
                .readLines(partPath(prefix, p), in -> readEntry(in, part, matrix));
            before += part.dataLength();
          }
        });
    SparseMatrix result = matrix.build();
    if (first.isVector()) {
      communicator.agree(() -> requireEveryRow(result));
    }
    return result;
  }

  private void readEntry(FileScanner in, HypreIjPart part, MatrixBuilder matrix) {
    long row = in.nextLong("a row number");
    if (row < part.firstRow() || row > part.lastRow()) {
      throw in.error(
          "row %s is outside this part's rows, %s to %s"
              .formatted(row, part.firstRow(), part.lastRow()));
    }
    long column = part.isVector() ? 0 : in.nextLong("a column number");
    if (column < first.firstColumn() || column > last.lastColumn()) {
      throw in.error(
          "column %s is outside the columns %s to %s that the parts cover; %s may be missing"
              .formatted(
                  column, first.firstColumn(), last.lastColumn(), partPath(prefix, parts.size())));
    }
    matrix.add(
        row - first.firstRow(), column - first.firstColumn(), in.nextDouble("a finite value"));
  }

  /** hypre writes a vector's zeros too, so a gap means that lines were lost. */
  private void requireEveryRow(SparseMatrix vector) {
    for (int row = 0; row < vector.local().rows(); row++) {
      if (vector.local().length(row) == 0) {
        throw new BadInputException(
            "%s has no value for row %d; a part may be truncated",
            prefix, first.firstRow() + vector.range().first() + row);
      }
    }
  }
}
