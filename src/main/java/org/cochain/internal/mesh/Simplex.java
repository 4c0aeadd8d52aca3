package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The local numbering of a simplex's vertices, edges and faces. */
public final class Simplex {
  private Simplex() {}

  /** The sub-simplices of one degree as ascending corner lists, in lexicographic order. */
  public static int[][] entities(int dimension, int degree) {
    return IntStream.range(0, 1 << (dimension + 1))
        .filter(subset -> Integer.bitCount(subset) == degree + 1)
        .mapToObj(
            subset ->
                IntStream.rangeClosed(0, dimension)
                    .filter(corner -> (subset >> corner & 1) == 1)
                    .toArray())
        .sorted(Arrays::compare)
        .toArray(int[][]::new);
  }

  /** Entry [e][i] is the entity of the degree below that remains of e without its i-th corner. */
  public static int[][] sides(int dimension, int degree) {
    int[][] lower = entities(dimension, degree - 1);
    int[][] upper = entities(dimension, degree);
    int[][] sides = new int[upper.length][degree + 1];
    for (int e = 0; e < upper.length; e++) {
      for (int i = 0; i <= degree; i++) {
        sides[e][i] = Arrays.binarySearch(lower, without(upper[e], i), Arrays::compare);
      }
    }
    return sides;
  }

  /** For each facet of the cell, the entities of one degree that lie in it. */
  public static int[][] entitiesInFacets(int dimension, int degree) {
    int[][] entities = entities(dimension, degree);
    return Arrays.stream(entities(dimension, dimension - 1))
        .map(
            facet ->
                IntStream.range(0, entities.length)
                    .filter(e -> contains(facet, entities[e]))
                    .toArray())
        .toArray(int[][]::new);
  }

  /** A corner list less its i-th entry. */
  public static int[] without(int[] corners, int i) {
    return IntStream.range(0, corners.length).filter(k -> k != i).map(k -> corners[k]).toArray();
  }

  private static boolean contains(int[] whole, int[] part) {
    return Arrays.stream(part).allMatch(corner -> Arrays.binarySearch(whole, corner) >= 0);
  }
}
