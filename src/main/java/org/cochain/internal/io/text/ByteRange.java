package org.cochain.internal.io.text;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;

/**
 * The bytes of a text file from {@code from} up to {@code to}, and the lines that start in them.
 */
public record ByteRange(long from, long to) {
  /** This rank's part when the range is divided evenly. */
  public ByteRange shareOf(Communicator communicator) {
    long length = Math.max(0, to - from);
    return new ByteRange(
        from + Layout.shareStart(length, communicator.rank(), communicator.size()),
        from + Layout.shareStart(length, communicator.rank() + 1, communicator.size()));
  }

  /** Has {@code entry} read each line that is neither blank nor a comment, and counts them. */
  public long readLines(Path path, Consumer<FileScanner> entry) {
    if (from >= to) {
      return 0;
    }
    long count = 0;
    try (FileScanner in = new FileScanner(path)) {
      if (from > in.position()) {
        in.seekLine(from);
      }
      while (in.position() < to) {
        if (in.peek() == '\n' || in.isAtComment()) {
          in.skipLine();
        } else {
          entry.accept(in);
          in.endLine();
          count++;
        }
      }
    }
    return count;
  }
}
