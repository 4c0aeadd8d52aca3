package org.cochain.internal.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.cochain.internal.comm.BadInputException;

/**
 * The bytes of a file, unpacked if it is compressed with gzip, and as plain text if it is in
 * another {@link TextEncoding}.
 */
final class ByteSource implements AutoCloseable {
  private static final int GZIP_SIGNATURE = 0x1F8B;
  private static final int BUFFER = 1 << 16;

  private final Path path;
  private final boolean isCompressed;
  private final TextEncoding encoding;
  private InputStream stream;
  private long position;
  private long size = -1;

  ByteSource(Path path) {
    this.path = path;
    if (Files.exists(path) && !Files.isRegularFile(path)) {
      throw new BadInputException(
          "cannot read %s: it is %s",
          path, Files.isDirectory(path) ? "a directory" : "not a regular file");
    }
    try (InputStream head = Files.newInputStream(path)) {
      isCompressed = (head.read() << Byte.SIZE | head.read()) == GZIP_SIGNATURE;
      try (InputStream text = unpack()) {
        encoding = TextEncoding.of(text.readNBytes(TextEncoding.HEAD));
      }
      stream = open();
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  private InputStream open() throws IOException {
    return encoding.normalise(unpack());
  }

  private InputStream unpack() throws IOException {
    InputStream file = Files.newInputStream(path);
    try {
      return isCompressed ? new GZIPInputStream(file, BUFFER) : file;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** The number of bytes, which for a file that is not plain takes a pass over it to learn. */
  long size() {
    if (size < 0) {
      try (InputStream all = open()) {
        size =
            isCompressed || !encoding.isPlain()
                ? all.transferTo(OutputStream.nullOutputStream())
                : Files.size(path);
      } catch (IOException e) {
        throw FileErrors.cannot("read", path, e);
      }
    }
    return size;
  }

  /** Fills the rest of an array as far as the file goes, and returns how many bytes it gave. */
  int read(long from, byte[] bytes, int offset) {
    try {
      if (from < position) {
        stream.close();
        stream = open();
        position = 0;
      }
      for (long skipped = 1; position < from && skipped > 0; position += skipped) {
        skipped = stream.skip(from - position);
      }
      int count = stream.readNBytes(bytes, offset, bytes.length - offset);
      position += count;
      return count;
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }

  @Override
  public void close() {
    try {
      stream.close();
    } catch (IOException e) {
      throw FileErrors.cannot("read", path, e);
    }
  }
}
