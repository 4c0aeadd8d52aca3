package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The reference cells, with their corners in the order of Gmsh and MFEM. Sides run anticlockwise as
 * seen from outside, and side i of a simplex is the one opposite corner i.
 */
public enum Shape {
  TRIANGLE(2, new double[][] {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, "12 20 01"),
  QUADRILATERAL(2, new double[][] {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}, "01 12 23 30"),
  TETRAHEDRON(3, new double[][] {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, "123 032 013 021"),
  HEXAHEDRON(
      3,
      new double[][] {
        {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}
      },
      "0321 4567 0154 1265 2376 3047"),
  PRISM(
      3,
      new double[][] {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
      "021 345 0143 1254 2035"),
  /** Composite: the plane through corners 0, 2 and 4 divides it into two tetrahedra. */
  PYRAMID(
      3,
      new double[][] {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 1}},
      "0321 014 124 234 304");

  public static final List<Shape> ALL = List.of(values());
  public static final int MAX_CORNERS = 8;

  private final int dimension;

  @SuppressWarnings("ImmutableEnumChecker") // Callers only read the tables.
  private final double[][] points;

  @SuppressWarnings("ImmutableEnumChecker")
  private final int[][][] entities;

  @SuppressWarnings("ImmutableEnumChecker")
  private final int[][] simplices;

  @SuppressWarnings("ImmutableEnumChecker")
  private final int[][] masks;

  Shape(int dimension, double[][] points, String sideCorners) {
    this.dimension = dimension;
    this.points = points;
    int[][] sides =
        Stream.of(sideCorners.split(" ", -1))
            .map(side -> side.chars().map(digit -> digit - '0').toArray())
            .toArray(int[][]::new);
    entities = new int[dimension + 1][][];
    entities[0] =
        IntStream.range(0, points.length)
            .mapToObj(corner -> new int[] {corner})
            .toArray(int[][]::new);
    entities[1] =
        Stream.of(sides)
            .flatMap(Shape::edgesAround)
            .filter(edge -> edge[0] < edge[1])
            .toArray(int[][]::new);
    entities[dimension - 1] = sides;
    entities[dimension] = new int[][] {IntStream.range(0, points.length).toArray()};
    masks =
        Stream.of(entities)
            .map(all -> Stream.of(all).mapToInt(Shape::mask).toArray())
            .toArray(int[][]::new);
    simplices =
        Stream.of(sides)
            .filter(side -> (mask(side) & 1) == 0)
            .flatMap(side -> Stream.of(simplicesOf(side)))
            .map(base -> IntStream.concat(IntStream.of(0), IntStream.of(base)).toArray())
            .toArray(int[][]::new);
  }

  public static Shape of(int dimension, int corners) {
    for (Shape shape : ALL) {
      if (shape.dimension == dimension && shape.corners() == corners) {
        return shape;
      }
    }
    throw new IllegalArgumentException(corners + " corners in dimension " + dimension);
  }

  public int dimension() {
    return dimension;
  }

  public int corners() {
    return points.length;
  }

  public boolean isSimplex() {
    return corners() == dimension + 1;
  }

  /** The reference axes that each factor spans, of a simplex or a product of simplices. */
  public int[][] factors() {
    return switch (this) {
      case TRIANGLE -> new int[][] {{0, 1}};
      case QUADRILATERAL -> new int[][] {{0}, {1}};
      case TETRAHEDRON -> new int[][] {{0, 1, 2}};
      case HEXAHEDRON -> new int[][] {{0}, {1}, {2}};
      case PRISM -> new int[][] {{0, 1}, {2}};
      case PYRAMID -> throw new IllegalArgumentException("a pyramid is no product");
    };
  }

  /** The corner at the end of a reference axis, in a product of simplices. */
  public int cornerAlong(int axis) {
    return IntStream.range(0, points.length)
        .filter(corner -> points[corner][axis] == 1 && Vectors.norm(points[corner]) == 1)
        .findAny()
        .orElseThrow();
  }

  /** The three reference coordinates of a corner. */
  public double[] point(int corner) {
    return points[corner];
  }

  double[] centre() {
    return Vectors.mean(points);
  }

  /** The corners of each vertex, edge or face, or of the cell. Their order orients the entity. */
  public int[][] entities(int degree) {
    return entities[degree];
  }

  /** The {@link #mask} of each entity of a degree. */
  int[] masks(int degree) {
    return masks[degree];
  }

  public int[][] sides() {
    return entities[dimension - 1];
  }

  /**
   * The number of lowest-order unknowns of a degree: one for each entity, and in a pyramid a last
   * one of degree 2 and of degree 3 for the difference between its halves.
   */
  public int slots(int degree) {
    return entities[degree].length + (this == PYRAMID && degree >= 2 ? 1 : 0);
  }

  /** The corners of a slot's entity; those of the cell for a slot inside it. */
  public int[] cornersOf(int degree, int slot) {
    return slot < entities[degree].length ? entities[degree][slot] : entities[dimension][0];
  }

  /**
   * The number of ways in which a mesh can order the corners of an entity; see {@link
   * MeshPiece#frame}.
   */
  public int frames(int degree, int slot) {
    return degree == 0 || degree == dimension
        ? 1
        : degree * (degree == 1 ? 2 : entities[degree][slot].length);
  }

  /** An entity's corners in the order of a frame. The cell's own order is frame 0. */
  public int[] inFrame(int degree, int slot, int frame) {
    int[] corners = entities[degree][slot];
    int n = corners.length;
    int first = degree == 1 ? frame : frame / 2;
    int step = frame % 2 == 0 ? 1 : n - 1;
    return IntStream.range(0, n).map(i -> corners[(first + i * step) % n]).toArray();
  }

  /** Right-handed simplices that fill the cell: the cone from corner 0 over its far sides. */
  public int[][] simplices() {
    return simplices;
  }

  /** The vertex, edge or face as simplices that are oriented as it is. */
  public static int[][] simplicesOf(int[] entity) {
    return entity.length < 4
        ? new int[][] {entity}
        : new int[][] {{entity[0], entity[1], entity[2]}, {entity[0], entity[2], entity[3]}};
  }

  /** Entry [e][b] is the sign with which slot b of the degree below bounds slot e, or 0. */
  public int[][] incidence(int degree) {
    int[][] signs = new int[slots(degree)][slots(degree - 1)];
    for (int e = 0; e < entities[degree].length; e++) {
      for (int b = 0; b < entities[degree - 1].length; b++) {
        signs[e][b] = degree == dimension ? 1 : sign(entities[degree][e], entities[degree - 1][b]);
      }
    }
    if (this == PYRAMID && degree == 3) {
      signs[1][sides().length] = 1;
    }
    return signs;
  }

  private static int sign(int[] entity, int[] bound) {
    if ((mask(bound) & ~mask(entity)) != 0) {
      return 0;
    }
    boolean isAlong =
        bound.length == 1
            ? bound[0] == entity[1]
            : edgesAround(entity).anyMatch(edge -> Arrays.equals(edge, bound));
    return isAlong ? 1 : -1;
  }

  /** A set of corners as bits. */
  public static int mask(int[] corners) {
    int mask = 0;
    for (int corner : corners) {
      mask |= 1 << corner;
    }
    return mask;
  }

  private static Stream<int[]> edgesAround(int[] loop) {
    return IntStream.range(0, loop.length)
        .mapToObj(i -> new int[] {loop[i], loop[(i + 1) % loop.length]});
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
