package org.cochain.internal.io.text;

import java.nio.file.Path;

/** Reads a file forwards, byte by byte, from a position. */
public final class ByteCursor implements AutoCloseable {
  private final ByteSource source;
  private final byte[] buffer = new byte[1 << 16];
  private long start;
  private int length;
  private int at;

  public ByteCursor(Path path, long position) {
    source = new ByteSource(path);
    start = position;
  }

  public long position() {
    return start + at;
  }

  /** The next byte without moving on, or -1 at the end. */
  public int peek() {
    if (at == length) {
      start = position();
      at = 0;
      length = source.read(start, buffer, 0);
    }
    return at < length ? buffer[at] & 0xFF : -1;
  }

  public int next() {
    int value = peek();
    at += value < 0 ? 0 : 1;
    return value;
  }

  public void skip(long count) {
    if (count <= length - at) {
      at += (int) count;
    } else {
      start = position() + count;
      at = 0;
      length = 0;
    }
  }

  /** Moves past the next such byte, and says whether there was one. */
  public boolean skipPast(char wanted) {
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
