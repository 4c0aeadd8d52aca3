package org.cochain.internal.io.text;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cochain.internal.comm.BadInputException;

/**
 * Reads words and numbers from a file, in any locale and with any line ends. No read crosses a line
 * end unless it says so. Each takes a phrase for what is expected, which goes into its error.
 */
public final class FileScanner implements AutoCloseable {
  private static final int MAX_WORD = FileWindow.LOOKAHEAD - 2;
  private static final int MAX_LINE = 4096;
  private static final int SHOWN = 40;

  /** This many decimal digits always fit in a long, and one more in an unsigned long. */
  private static final int LONG_DIGITS = 18;

  private static final Pattern DECIMAL =
      Pattern.compile("([+-]?(?:\\d+\\.?\\d*|\\.\\d+))(?:[eEdDqQ]([+-]?\\d+)|([+-]\\d{3}))?");

  private final FileWindow in;
  private final byte[] bytes;
  private final ByteBuffer binary;
  private final ByteBuffer words;
  private boolean isBinary;

  /** What {@link #readDigits} has gathered. */
  private long digits;

  /** Starts at the beginning, after a UTF-8 byte-order mark if there is one. */
  public FileScanner(Path path) {
    in = new FileWindow(path);
    bytes = in.bytes;
    binary = ByteBuffer.wrap(bytes);
    words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    in.cursor = binary.getInt(0) >>> 8 == 0xEFBBBF ? 3 : 0;
  }

  public long size() {
    return in.size();
  }

  public long position() {
    return in.position();
  }

  public boolean isAtEnd() {
    return !in.has(1);
  }

  public void seek(long position) {
    in.seek(position);
  }

  /** Moves to the first line that starts at or after a position other than 0. */
  public void seekLine(long position) {
    in.seek(position - 1);
    skipLine();
  }

  /** The next byte of the line that is not blank; a line feed at its end. */
  public byte peek() {
    for (in.fill(); isBlank(bytes[in.cursor]); in.fill()) {
      in.cursor++;
    }
    return bytes[in.cursor];
  }

  /** Moves past the next line feed. */
  public void skipLine() {
    do {
      in.fill();
    } while (bytes[in.cursor++] != '\n');
  }

  /** Skips blanks and line ends. */
  public void skipWhitespace() {
    while (peek() == '\n' && !isAtEnd()) {
      in.cursor++;
    }
  }

  /** Whether the rest of the line is a comment. */
  public boolean isAtComment() {
    return peek() == '%' || peek() == '#';
  }

  /** Skips whitespace and comments. */
  public void skipComments() {
    for (skipWhitespace(); isAtComment(); skipWhitespace()) {
      skipLine();
    }
  }

  /** Moves to the next line; nothing but blanks and a comment may be left on this one. */
  public void endLine() {
    if (peek() != '\n' && !isAtComment()) {
      throw expected("the end of the line");
    }
    skipLine();
  }

  /** The rest of the line without its outer blanks, cut short if it is very long. */
  public String nextLine() {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (in.fill(); bytes[in.cursor] != '\n' && line.size() < MAX_LINE; in.fill()) {
      line.write(bytes[in.cursor++]);
    }
    skipLine();
    return TextEncoding.decode(line.toByteArray()).strip();
  }

  /** The next word of the line, or nothing at its end. */
  public String nextWord() {
    peek();
    int start = in.cursor;
    while (!isSeparator(bytes[in.cursor]) && in.cursor - start < MAX_WORD) {
      in.cursor++;
    }
    return new String(bytes, start, in.cursor - start, StandardCharsets.UTF_8);
  }

  public long nextLong(String what) {
    byte sign = peek();
    int first = in.cursor + (sign == '-' || sign == '+' ? 1 : 0);
    digits = 0;
    int at = readDigits(first);
    if (at == first || at - first > LONG_DIGITS || !isSeparator(bytes[at])) {
      return readWholeDecimal(what);
    }
    in.cursor = at;
    return sign == '-' ? -digits : digits;
  }

  /**
   * Appends a run of digits to those so far, and returns where it ends or becomes absurdly long.
   */
  private int readDigits(int first) {
    int at = first;
    int count;
    do {
      long word = words.getLong(at);
      count = Digits.count(word);
      if (count > 0) {
        digits = Digits.append(digits, word, count);
      }
      at += count;
    } while (count == Long.BYTES && at - first < MAX_WORD / 4);
    return at;
  }

  /** Numerical programs write indices as they do values, such as 1.2000e+01. */
  private long readWholeDecimal(String what) {
    int start = in.cursor;
    double value = readAnyDecimal(what);
    if (value != Math.rint(value) || Math.abs(value) > 0x1p53) {
      in.cursor = start;
      throw expected(what);
    }
    return (long) value;
  }

  /** A finite number. Fortran writes D or Q for E, and no letter before three digits. */
  public double nextDouble(String what) {
    byte sign = peek();
    int start = in.cursor;
    in.cursor += sign == '-' || sign == '+' ? 1 : 0;
    double magnitude = readCommonDecimal();
    if (Double.isNaN(magnitude)) {
      in.cursor = start;
      return readAnyDecimal(what);
    }
    return sign == '-' ? -magnitude : magnitude;
  }

  private double readAnyDecimal(String what) {
    int start = in.cursor;
    String word = nextWord();
    Matcher parts = DECIMAL.matcher(word);
    double value =
        parts.matches()
            ? Double.parseDouble(
                parts.replaceFirst(parts.end(1) == word.length() ? "$1" : "$1e$2$3"))
            : Double.NaN;
    if (!Double.isFinite(value) || !isSeparator(bytes[in.cursor])) {
      in.cursor = start;
      throw expected(what);
    }
    return value;
  }

  /** The fast path for an unsigned number of up to 19 significant digits; NaN for all else. */
  private double readCommonDecimal() {
    int first = in.cursor;
    digits = 0;
    int point = readDigits(first);
    boolean hasPoint = bytes[point] == '.';
    int end = hasPoint ? readDigits(point + 1) : point;
    int decimals = hasPoint ? end - point - 1 : 0;
    int count = point - first + decimals;
    in.cursor = end;
    int exponent = readExponent() - decimals;
    boolean fits = count <= LONG_DIGITS + 1 || count - leadingZeros(first, end) <= LONG_DIGITS + 1;
    return count > 0 && fits && isSeparator(bytes[in.cursor])
        ? Decimals.nearest(digits, exponent)
        : Double.NaN;
  }

  private int leadingZeros(int first, int end) {
    int zeros = 0;
    for (int at = first; at < end && bytes[at] <= '0'; at++) {
      zeros += bytes[at] == '0' ? 1 : 0;
    }
    return zeros;
  }

  /** Reads up to three digits of an exponent; without a digit, the cursor stays where it is. */
  private int readExponent() {
    if (bytes[in.cursor] != 'e' && bytes[in.cursor] != 'E') {
      return 0;
    }
    byte sign = bytes[in.cursor + 1];
    int first = in.cursor + (sign == '-' || sign == '+' ? 2 : 1);
    int exponent = 0;
    for (int at = first; isDigit(bytes[at]) && at - first < 3; at++) {
      exponent = 10 * exponent + (bytes[at] - '0');
      in.cursor = at + 1;
    }
    return sign == '-' ? -exponent : exponent;
  }

  /** Sets the order of binary numbers. From now on errors name a byte and not a line. */
  public void useBinary(ByteOrder order) {
    binary.order(order);
    isBinary = true;
  }

  /** A binary integer of 4 or 8 bytes. */
  public long nextBinary(int width, String what) {
    if (!in.has(width)) {
      throw endedEarly(what);
    }
    in.cursor += width;
    return width == Integer.BYTES
        ? binary.getInt(in.cursor - width)
        : binary.getLong(in.cursor - width);
  }

  /** An error at the present place. */
  public BadInputException error(String problem) {
    return new BadInputException(
        "%s, %s: %s",
        in.path(), isBinary ? "byte " + position() : "line " + in.lineNumber(), problem);
  }

  /** An error that shows the next word as found in place of what was expected. */
  public BadInputException expected(String what) {
    String word = nextWord().replaceAll("\\p{C}", "?");
    if (word.isEmpty()) {
      return isAtEnd() ? endedEarly(what) : error("expected " + what + ", but the line ends");
    }
    return error(
        "expected "
            + what
            + ", but found '"
            + (word.length() > SHOWN ? word.substring(0, SHOWN) + "..." : word)
            + "'");
  }

  private BadInputException endedEarly(String what) {
    return error("expected " + what + ", but the file ends; it may be truncated");
  }

  private static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  private static boolean isBlank(byte b) {
    return b == ' ' || b == '\t' || b == '\r';
  }

  private static boolean isSeparator(byte b) {
    return b == '\n' || isBlank(b);
  }

  @Override
  public void close() {
    in.close();
  }
}
