package org.cochain.internal.io.mesh;

import java.util.Set;
import org.cochain.internal.io.text.FileScanner;

/** An element type of the MSH format. Its corners are its first nodes. */
record GmshElementType(int number, int dimension, int corners, int nodes) {
  /**
   * The curved types whose nodes are read: the second order, and the complete higher ones but for
   * prisms. Pyramids have none.
   */
  private static final Set<Integer> KNOWN_NODES =
      Set.of(9, 21, 23, 25, 16, 10, 36, 37, 38, 11, 29, 30, 31, 17, 12, 92, 93, 94, 18, 13);

  /** Each row: a dimension, then type numbers and node counts in turn, the straight type first. */
  private static final int[][] TABLE = {
    {0, 15, 1},
    {1, 1, 2, 8, 3, 26, 4, 27, 5, 28, 6},
    {2, 2, 3, 9, 6, 20, 9, 21, 10, 22, 12, 23, 15, 24, 15, 25, 21},
    {2, 3, 4, 16, 8, 10, 9, 39, 12, 36, 16, 40, 16, 41, 20, 37, 25, 38, 36},
    {3, 4, 4, 11, 10, 137, 16, 29, 20, 32, 22, 33, 28, 30, 35, 31, 56},
    {3, 5, 8, 17, 20, 12, 27, 99, 32, 100, 44, 101, 56, 92, 64, 93, 125, 94, 216},
    {3, 6, 6, 18, 15, 13, 18, 111, 24, 112, 33, 90, 40, 113, 42, 91, 75, 106, 126},
    {3, 7, 5, 19, 13, 14, 14, 125, 21, 126, 29, 118, 30, 127, 37, 119, 55, 120, 91}
  };

  /** The type with a number; fails at the scanner's place if there is none. */
  static GmshElementType of(int number, FileScanner in) {
    for (int[] row : TABLE) {
      for (int at = 1; at < row.length; at += 2) {
        if (row[at] == number) {
          return new GmshElementType(number, row[0], row[2], row[at + 1]);
        }
      }
    }
    throw in.error(
        "element type " + number + " is not supported; the standard shapes are, up to order 5");
  }

  boolean isCurved() {
    return nodes > corners;
  }

  boolean hasKnownNodes() {
    return KNOWN_NODES.contains(number);
  }
}
