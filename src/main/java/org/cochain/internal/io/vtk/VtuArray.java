package org.cochain.internal.io.vtk;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.index.Indices;
import org.cochain.internal.io.text.ByteCursor;

/**
 * A data array in a VTK XML file, of which a rank reads the part that it needs.
 *
 * @param header the {@code VTKFile} tag, which tells how binary data are stored
 * @param appended the last tag, which is that of the appended data if there are any
 */
record VtuArray(String name, VtuOutline.Tag header, VtuOutline.Tag tag, VtuOutline.Tag appended) {
  private static final Pattern TYPE = Pattern.compile("(U?Int)(8|16|32|64)|Float(32|64)");
  private static final int LONGEST_WORD = 400;

  BadInputException error(String problem) {
    return new BadInputException("%s, array %s: %s", tag.path(), name, problem);
  }

  BadInputException endedEarly() {
    return error("it has too few values; the file may be truncated");
  }

  /** The values from one place up to another, which must be whole numbers. */
  long[] integers(long from, long to) {
    double[] values = reals(from, to);
    for (int i = 0; i < values.length; i++) {
      if (values[i] != Math.rint(values[i])) {
        throw error("value " + (from + i) + " is " + values[i] + ", but must be a whole number");
      }
    }
    return DoubleStream.of(values).mapToLong(value -> (long) value).toArray();
  }

  /** The values from one place up to another, which must be finite. */
  double[] reals(long from, long to) {
    if (from < 0 || to < from) {
      throw error("the offsets into it are negative, or decrease");
    }
    double[] values =
        from == to
            ? new double[0]
            : switch (tag.get("format", "ascii")) {
              case "ascii" -> text(from, to);
              case "binary" -> binary(tag.end(), true, from, to);
              case "appended" -> {
                if (!appended.name().equals("AppendedData")) {
                  throw endedEarly();
                }
                yield binary(
                    appended.end() + tag.count("offset", ""),
                    appended.get("encoding", "").equals("base64"),
                    from,
                    to);
              }
              default ->
                  throw error(
                      "its format '"
                          + tag.get("format", "")
                          + "' is not ascii, binary or appended");
            };
    int bad = Indices.next(0, values.length, i -> !Double.isFinite(values[i]));
    if (bad < values.length) {
      throw error("value " + (from + bad) + " is " + values[bad]);
    }
    return values;
  }

  private double[] text(long from, long to) {
    // It grows with what is there, since the counts in a file may be wrong.
    DoubleArrayList values = new DoubleArrayList();
    StringBuilder word = new StringBuilder();
    try (ByteCursor in = new ByteCursor(tag.path(), tag.end())) {
      for (long index = 0; index < to; index++) {
        nextWord(in, word);
        if (index >= from) {
          values.add(number(word.toString(), index));
        }
      }
    }
    return values.toDoubleArray();
  }

  private void nextWord(ByteCursor in, StringBuilder word) {
    word.setLength(0);
    while (in.peek() >= 0 && in.peek() <= ' ') {
      in.next();
    }
    while (in.peek() > ' ' && in.peek() != '<' && word.length() < LONGEST_WORD) {
      word.append((char) in.next());
    }
    if (word.isEmpty()) {
      throw endedEarly();
    }
  }

  private double number(String word, long index) {
    try {
      return Double.parseDouble(word);
    } catch (NumberFormatException e) {
      throw error(
          "value " + index + " is '" + word.replaceAll("\\p{C}", "?") + "', which is no number");
    }
  }

  private double[] binary(long position, boolean isBase64, long from, long to) {
    Matcher type = TYPE.matcher(tag.get("type", ""));
    if (!type.matches()) {
      throw error("its type '" + tag.get("type", "") + "' is no number");
    }
    int width =
        Integer.parseInt(Objects.requireNonNullElse(type.group(2), type.group(3))) / Byte.SIZE;
    DoubleArrayList values = new DoubleArrayList();
    try (ByteCursor in = new ByteCursor(tag.path(), position)) {
      VtuBytes bytes = new VtuBytes(this, in, isBase64);
      bytes.seek(from * width, to * width);
      for (long index = from; index < to; index++) {
        values.add(decode(bytes.next(width), width, type.group().charAt(0)));
      }
    }
    return values.toDoubleArray();
  }

  private static double decode(long bits, int width, char kind) {
    if (kind == 'F') {
      return width == Float.BYTES
          ? Float.intBitsToFloat((int) bits)
          : Double.longBitsToDouble(bits);
    }
    int unused = Long.SIZE - Byte.SIZE * width;
    return (double) (kind == 'U' ? bits : (bits << unused) >> unused);
  }
}
