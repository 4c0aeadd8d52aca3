package org.cochain.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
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
  private final FileChannel channel;
  private final long size;
  private long offset;
  private int refillAt;

  FileWindow(Path path) {
    this.path = path;
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(
          "cannot read %s: it is %s",
          path, Files.isDirectory(path) ? "a directory" : "not a regular file");
    }
    try {
      size = Files.size(path);
      channel = FileChannel.open(path);
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  Path path() {
    return path;
  }

  long size() {
    return size;
  }

  long position() {
    return offset + cursor;
  }

  void fill() {
    if (cursor >= refillAt) {
      seek(position());
    }
  }

  void seek(long position) {
    ByteBuffer target = ByteBuffer.wrap(bytes);
    try {
      for (int read = 0; read >= 0 && target.hasRemaining(); ) {
        read = channel.read(target, position + target.position());
      }
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
    Arrays.fill(bytes, target.position(), bytes.length, (byte) '\n');
    offset = position;
    cursor = 0;
    refillAt = CAPACITY;
  }

  /** Counts from the start of the file: only an error message is worth that. */
  long lineNumber() {
    long here = position();
    long line = 1;
    for (seek(0); position() < Math.min(here, size - 1); cursor++) {
      fill();
      line += bytes[cursor] == '\n' ? 1 : 0;
    }
    seek(here);
    return line;
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }
}
