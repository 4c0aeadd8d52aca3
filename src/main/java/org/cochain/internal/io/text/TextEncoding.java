package org.cochain.internal.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** The ways in which editors save text, other than as UTF-8 with line feeds. */
record TextEncoding(Charset charset, boolean endsLinesWithReturns) {
  /** The start of a file that is looked at. */
  static final int HEAD = 4096;

  /** UTF-16 is told by its byte-order mark, or by the zero bytes of its first two letters. */
  static TextEncoding of(byte[] head) {
    int start = head.length < Integer.BYTES ? 0 : ByteBuffer.wrap(head).getInt();
    Charset charset =
        start >>> 16 == 0xFFFE || fits(start, 0xFF00FF00)
            ? StandardCharsets.UTF_16LE
            : start >>> 16 == 0xFEFF || fits(start, 0x00FF00FF)
                ? StandardCharsets.UTF_16BE
                : StandardCharsets.ISO_8859_1;
    String text = new String(head, charset);
    return new TextEncoding(
        charset,
        text.contains("\r") && !text.contains("\n") && text.indexOf('\r') < text.length() - 1);
  }

  private static boolean fits(int start, int mask) {
    return start != 0 && (start & ~mask) == 0;
  }

  /** Whether the bytes can be read as they are. */
  boolean isPlain() {
    return !isWide() && !endsLinesWithReturns;
  }

  private boolean isWide() {
    return !charset.equals(StandardCharsets.ISO_8859_1);
  }

  /** A name that is not valid UTF-8 is taken to be in Windows' western code page. */
  static String decode(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : new String(bytes, Charset.forName("windows-1252"));
  }

  /** The same text with line feeds, and in UTF-8 if it was in UTF-16. */
  InputStream normalise(InputStream raw) {
    return isPlain() ? raw : new Normalised(new InputStreamReader(raw, charset));
  }

  private final class Normalised extends InputStream {
    private final Reader reader;
    private final char[] block = new char[HEAD + 1];
    private ByteBuffer ready = ByteBuffer.allocate(0);

    Normalised(Reader reader) {
      this.reader = reader;
    }

    @Override
    public int read() throws IOException {
      return refill() ? Byte.toUnsignedInt(ready.get()) : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (length > 0 && !refill()) {
        return -1;
      }
      int count = Math.min(length, ready.remaining());
      ready.get(bytes, offset, count);
      return count;
    }

    private boolean refill() throws IOException {
      int count = ready.hasRemaining() ? 0 : reader.read(block, 0, HEAD);
      if (count > 0) {
        count +=
            Character.isHighSurrogate(block[count - 1])
                ? Math.max(0, reader.read(block, count, 1))
                : 0;
        String text = new String(block, 0, count);
        ready =
            (isWide() ? StandardCharsets.UTF_8 : charset)
                .encode(endsLinesWithReturns ? text.replace('\r', '\n') : text);
      }
      return ready.hasRemaining();
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
