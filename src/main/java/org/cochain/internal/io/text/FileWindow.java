package org.cochain.internal.io.text;

import java.nio.file.Path;
import java.util.Arrays;
import org.cochain.internal.comm.BadInputException;

/** A buffer that slides over a file. Past the file's end it reads as line feeds. */
final class FileWindow implements AutoCloseable {
  /** After {@link #fill}, this many bytes from the cursor can be read without another check. */
  static final int LOOKAHEAD = 512;

  private static final int CAPACITY = 1 << 16;

  final byte[] bytes = new byte[CAPACITY + LOOKAHEAD];
  int cursor;

  private final Path path;
  private final ByteSource source;
  private long offset;

  /** How many of the bytes are the file's. */
  private int filled;

  FileWindow(Path path) {
    this.path = path;
    source = new ByteSource(path);
    try {
      seek(0);
    } catch (BadInputException e) {
      source.close();
      throw e;
    }
  }

  Path path() {
    return path;
  }

  long size() {
    return source.size();
  }

  long position() {
    return offset + cursor;
  }

  /** Whether the file has so many more bytes, which must be within the lookahead. */
  boolean has(int count) {
    fill();
    return cursor + count <= filled;
  }

  void fill() {
    if (cursor >= CAPACITY) {
      seek(position());
    }
  }

  /** What is in the buffer already is kept, since a compressed file cannot step back cheaply. */
  void seek(long position) {
    int kept = position < offset ? 0 : (int) Math.max(0, offset + filled - position);
    System.arraycopy(bytes, filled - kept, bytes, 0, kept);
    filled = kept + source.read(position + kept, bytes, kept);
    Arrays.fill(bytes, filled, bytes.length, (byte) '\n');
    offset = position;
    cursor = 0;
  }

  /** Reads the file again from its start, which is slow, so only error messages ask. */
  long lineNumber() {
    long here = position();
    long line = 1;
    for (seek(0); position() < here && has(2); cursor++) {
      line += bytes[cursor] == '\n' ? 1 : 0;
    }
    seek(here);
    return line;
  }

  @Override
  public void close() {
    source.close();
  }
}
