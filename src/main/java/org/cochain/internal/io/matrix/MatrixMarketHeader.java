package org.cochain.internal.io.matrix;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.io.text.FileScanner;

/**
 * The banner and size line of a Matrix Market file.
 *
 * @param mirror the factor by which an entry is repeated across the diagonal: 0, 1 or -1
 * @param entries the number of entries that the file stores
 * @param dataStart the position of the line after the size line
 */
record MatrixMarketHeader(
    boolean isArray,
    boolean isPattern,
    int mirror,
    long rows,
    long columns,
    long entries,
    long dataStart,
    long fileSize) {
  static MatrixMarketHeader read(Path path) {
    try (FileScanner in = new FileScanner(path)) {
      if (!findBanner(in)) {
        throw in.error(
            in.size() == 0
                ? "the file is empty"
                : "not a Matrix Market file: it does not begin with %%MatrixMarket");
      }
      choose(in, "object", "matrix");
      boolean isArray = choose(in, "format", "coordinate", "array").equals("array");
      boolean isPattern =
          choose(in, "field", "real", "double", "integer", "pattern").equals("pattern");
      int mirror =
          switch (choose(in, "symmetry", "general", "symmetric", "hermitian", "skew-symmetric")) {
            case "general" -> 0;
            case "symmetric", "hermitian" -> 1;
            default -> -1;
          };
      if (isArray && (isPattern || mirror < 0)) {
        throw in.error("an array that is a pattern or skew-symmetric is not supported");
      }
      in.skipLine();
      in.skipComments();
      long rows = size(in, "the number of rows");
      long columns = size(in, "the number of columns");
      if (mirror != 0 && rows != columns) {
        throw in.error(
            "a symmetric matrix must be square, but this one is " + rows + " x " + columns);
      }
      double entries =
          isArray
              ? arrayEntries(rows, columns, mirror)
              : (double) size(in, "the number of entries");
      // An entry takes at least a digit and a line end.
      if (2 * entries > (double) (in.size() - in.position())) {
        throw in.error(
            String.format(
                Locale.ROOT,
                "the header announces %.0f entries, more than the file can hold; it may be"
                    + " truncated",
                entries));
      }
      in.endLine();
      return new MatrixMarketHeader(
          isArray, isPattern, mirror, rows, columns, (long) entries, in.position(), in.size());
    }
  }

  /** Moves to the banner, before which there may be comments. */
  private static boolean findBanner(FileScanner in) {
    for (in.skipWhitespace(); in.isAtComment(); in.skipWhitespace()) {
      if (in.nextWord().matches("(?i)%{1,2}MatrixMarket")) {
        return true;
      }
      in.skipLine();
    }
    in.seek(0);
    return false;
  }

  private static double arrayEntries(long rows, long columns, int mirror) {
    return (double) rows * (mirror == 0 ? (double) columns : ((double) rows + 1) / 2);
  }

  private static String choose(FileScanner in, String what, String... choices) {
    String word = in.nextWord().toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(word)) {
      throw in.error(
          "the %s is '%s', but must be %s"
              .formatted(what, word.replaceAll("\\p{C}", "?"), String.join(" or ", choices)));
    }
    return word;
  }

  private static long size(FileScanner in, String what) {
    long size = in.nextLong(what);
    if (size < 0) {
      throw in.error(what + " is negative");
    }
    return size;
  }
}
