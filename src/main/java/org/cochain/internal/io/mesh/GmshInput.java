package org.cochain.internal.io.mesh;

import java.nio.ByteOrder;
import org.cochain.internal.io.text.FileScanner;

/** The numbers of an MSH file, in text or binary as its {@code $MeshFormat} section declares. */
final class GmshInput {
  private final FileScanner in;
  private final boolean isLegacy;
  private final boolean isBinary;
  private final int sizeBytes;

  /** Reads the {@code $MeshFormat} section, which must come first. */
  GmshInput(FileScanner in) {
    this.in = in;
    String section = nextSection();
    for (; section.equalsIgnoreCase("$Comments"); section = nextSection()) {
      skipSection(section);
    }
    if (!section.equalsIgnoreCase("$MeshFormat")) {
      throw in.error("not a Gmsh mesh: it does not begin with $MeshFormat");
    }
    in.skipComments();
    double version = in.nextDouble("the format's version");
    isLegacy = version >= 2 && version < 3;
    if (!isLegacy && version != 4.1) {
      throw in.error(
          "MSH version " + version + " is not supported: save the mesh as version 4.1 or 2.2");
    }
    isBinary = in.nextLong("0 for text or 1 for binary") != 0;
    sizeBytes = (int) in.nextLong("the data size");
    if (isBinary) {
      readByteOrder();
    }
    endSection(section);
  }

  private void readByteOrder() {
    if (sizeBytes != Long.BYTES && (isLegacy || sizeBytes != Integer.BYTES)) {
      throw in.error("a data size of " + sizeBytes + " bytes is not supported");
    }
    in.endLine();
    in.useBinary(ByteOrder.LITTLE_ENDIAN);
    if (in.nextBinary(Integer.BYTES, "the binary number 1") != 1) {
      in.useBinary(ByteOrder.BIG_ENDIAN);
    }
  }

  /** Whether this is version 2 and not 4.1. */
  boolean isLegacy() {
    return isLegacy;
  }

  boolean isBinary() {
    return isBinary;
  }

  FileScanner scanner() {
    return in;
  }

  /** The next section's name with its dollar sign, or nothing at the end of the file. */
  String nextSection() {
    in.skipComments();
    return in.nextWord();
  }

  void endSection(String section) {
    in.skipComments();
    if (in.peek() != '$') {
      throw in.expected(endOf(section));
    }
    if (!in.nextWord().equalsIgnoreCase(endOf(section))) {
      throw in.error(
          "expected "
              + endOf(section)
              + (in.isAtEnd() ? ", but the file ends; it may be truncated" : ""));
    }
  }

  void skipSection(String section) {
    while (!in.nextLine().equalsIgnoreCase(endOf(section))) {
      if (in.isAtEnd()) {
        throw in.expected(endOf(section));
      }
    }
  }

  private static String endOf(String section) {
    return "$End" + section.substring(1).replaceAll("\\p{C}", "?");
  }

  /** A count on a line of its own, which is text also in a binary file. */
  long nextTextCount(String what) {
    long count = nonNegative(nextText(what), what);
    in.endLine();
    return count;
  }

  long nextText(String what) {
    in.skipComments();
    return in.nextLong(what);
  }

  int nextInt(String what) {
    long value = isBinary ? in.nextBinary(Integer.BYTES, what) : nextText(what);
    if (value != (int) value) {
      throw in.error("expected " + what + ", but found " + value);
    }
    return (int) value;
  }

  /** A count, or the number of a node or an element. */
  long nextSize(String what) {
    return nonNegative(
        isBinary ? in.nextBinary(isLegacy ? Integer.BYTES : sizeBytes, what) : nextText(what),
        what);
  }

  double nextDouble(String what) {
    if (isBinary) {
      return Double.longBitsToDouble(in.nextBinary(Double.BYTES, what));
    }
    in.skipComments();
    return in.nextDouble(what);
  }

  void skipDoubles(int count, String what) {
    for (int i = 0; i < count; i++) {
      // Gmsh bounds an empty entity by the largest double, which rounds to infinity in its text.
      if (isBinary) {
        nextDouble(what);
      } else {
        in.skipComments();
        if (in.nextWord().isEmpty()) {
          throw in.expected(what);
        }
      }
    }
  }

  int checkDimension(long value) {
    if (value < 0 || value > 3) {
      throw in.error("expected a dimension from 0 to 3, but found " + value);
    }
    return (int) value;
  }

  long nonNegative(long value, String what) {
    if (value < 0) {
      throw in.error("expected " + what + ", but found " + value);
    }
    return value;
  }
}
