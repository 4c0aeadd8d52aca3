package org.cochain.internal.io;

import java.util.Arrays;
import java.util.Map;

/** An element type of the MSH format that is a simplex. Its corners are its first nodes. */
record GmshElementType(int dimension, int nodes) {
  /** The type numbers of each dimension's simplices of order 1, 2 and on, from the Gmsh manual. */
  private static final int[][] BY_ORDER = {
    {15}, {1, 8, 26, 27, 28}, {2, 9, 21, 23, 25}, {4, 11, 29, 30, 31}
  };

  private static final Map<Integer, String> OTHER_SHAPES =
      Map.of(3, "quadrilateral", 5, "hexahedron", 6, "prism", 7, "pyramid");

  /** The type with a number; fails at the scanner's place if it is no simplex. */
  static GmshElementType of(int number, FileScanner in) {
    for (int dimension = 0; dimension < BY_ORDER.length; dimension++) {
      int index = Arrays.binarySearch(BY_ORDER[dimension], number);
      if (index >= 0) {
        // The binomial coefficient of order + dimension over dimension.
        int nodes = 1;
        for (int k = 1; k <= dimension; k++) {
          nodes = nodes * (index + 1 + k) / k;
        }
        return new GmshElementType(dimension, nodes);
      }
    }
    String shape = OTHER_SHAPES.containsKey(number) ? " (" + OTHER_SHAPES.get(number) + ")" : "";
    throw in.error(
        "element type "
            + number
            + shape
            + " is not supported; cells must be triangles or tetrahedra");
  }

  boolean isCurved() {
    return nodes > dimension + 1;
  }
}
