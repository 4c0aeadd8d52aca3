package org.cochain.internal.io;

import java.nio.file.Path;

/** Reads a file forwards, byte by byte, from a position. */
final class ByteCursor implements AutoCloseable {
  private final ByteSource source;
  private final byte[] buffer = new byte[1 << 16];
  private long start;
  private int length;
  private int at;

  ByteCursor(Path path, long position) {
    source = new ByteSource(path);
    start = position;
  }

  long position() {
    return start + at;
  }

  /** The next byte without moving on, or -1 at the end. */
  int peek() {
    if (at == length) {
      start = position();
      at = 0;
      length = source.read(start, buffer, 0);
    }
    return at < length ? buffer[at] & 0xFF : -1;
  }

  int next() {
    int value = peek();
    at += value < 0 ? 0 : 1;
    return value;
  }

  void skip(long count) {
    if (count <= length - at) {
      at += (int) count;
    } else {
      start = position() + count;
      at = 0;
      length = 0;
    }
  }

  /** Moves past the next such byte, and says whether there was one. */
  boolean skipPast(char wanted) {
    int value = next();
    while (value >= 0 && value != wanted) {
      value = next();
    }
    return value >= 0;
  }

  @Override
  public void close() {
    source.close();
  }
}
