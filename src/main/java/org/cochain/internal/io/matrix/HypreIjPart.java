package org.cochain.internal.io.matrix;

import java.nio.file.Path;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.io.text.ByteRange;
import org.cochain.internal.io.text.FileScanner;

/**
 * The header of one file of a hypre IJ matrix or vector. Ranges include their ends, in the file's
 * own numbering. A vector has the one column 0.
 */
record HypreIjPart(
    boolean isVector,
    long firstRow,
    long lastRow,
    long firstColumn,
    long lastColumn,
    ByteRange data) {
  static HypreIjPart read(Path path) {
    try (FileScanner in = new FileScanner(path)) {
      in.skipComments();
      long firstRow = in.nextLong("the first row of a hypre IJ part");
      long lastRow = in.nextLong("the last row of a hypre IJ part");
      boolean isVector = in.peek() == '\n';
      long firstColumn = isVector ? 0 : in.nextLong("the part's first column");
      long lastColumn = isVector ? 0 : in.nextLong("the part's last column");
      if (lastRow < firstRow - 1 || lastColumn < firstColumn - 1) {
        throw in.error("a range ends before it begins");
      }
      in.endLine();
      ByteRange data = new ByteRange(Math.min(in.position(), in.size()), in.size());
      // The format gives no count of entries, but hypre ends every line.
      in.seekLine(in.size());
      if (in.position() > in.size()) {
        throw in.error("the last line has no line end; the file may be truncated");
      }
      return new HypreIjPart(isVector, firstRow, lastRow, firstColumn, lastColumn, data);
    }
  }

  long dataLength() {
    return data.to() - data.from();
  }

  /** Whether this part's ranges go on where those of another stop. */
  boolean follows(HypreIjPart previous) {
    return isVector == previous.isVector
        && firstRow == previous.lastRow + 1
        && (isVector || firstColumn == previous.lastColumn + 1);
  }

  void write(MessageWriter out) {
    out.put(isVector ? 1 : 0)
        .put(firstRow)
        .put(lastRow)
        .put(firstColumn)
        .put(lastColumn)
        .put(data.from())
        .put(data.to());
  }

  static HypreIjPart from(Message in) {
    return new HypreIjPart(
        in.nextLong() == 1,
        in.nextLong(),
        in.nextLong(),
        in.nextLong(),
        in.nextLong(),
        new ByteRange(in.nextLong(), in.nextLong()));
  }
}
