package org.cochain.internal.io.mesh;

import java.nio.file.Path;
import org.cochain.internal.io.text.FileScanner;

/** The words of an MFEM file, between which there may be line ends and comments. */
record MfemInput(FileScanner scanner) implements AutoCloseable {
  /** A further reader of the same file, at a position that another has passed. */
  static MfemInput at(Path path, long position) {
    FileScanner scanner = new FileScanner(path);
    scanner.seek(position);
    return new MfemInput(scanner);
  }

  /** The first byte of the next word, or a line feed at the end of the file. */
  byte peek() {
    for (scanner.skipWhitespace(); scanner.peek() == '#'; scanner.skipWhitespace()) {
      scanner.skipLine();
    }
    return scanner.peek();
  }

  String nextWord() {
    peek();
    return scanner.nextWord();
  }

  void expect(String keyword) {
    peek();
    long start = scanner.position();
    if (!scanner.nextWord().equalsIgnoreCase(keyword)) {
      scanner.seek(start);
      throw scanner.expected("'" + keyword + "'");
    }
  }

  long nextLong(String what, long least, long most) {
    peek();
    long value = scanner.nextLong(what);
    if (value < least || value > most) {
      throw scanner.error(
          "expected "
              + what
              + (most == Long.MAX_VALUE ? "" : " from " + least + " to " + most)
              + ", but found "
              + value);
    }
    return value;
  }

  /** Reads a keyword and the count that follows it. */
  long nextCount(String keyword) {
    expect(keyword);
    return nextLong("a count after '" + keyword + "'", 0, Long.MAX_VALUE);
  }

  /** Never -0, so that equal positions have equal bits. */
  double nextCoordinate() {
    peek();
    return scanner.nextDouble("a coordinate") + 0.0;
  }

  @Override
  public void close() {
    scanner.close();
  }
}
