package org.cochain.internal.io.mesh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Lattice;
import org.cochain.internal.mesh.Shape;

/**
 * The order in which a format lists the points of a cell's lattice: the corners, and then the
 * inside of each edge, of each face and of the cell. A point is given by its steps along the axes.
 *
 * @param entities for each shape, the corners of its edges and then of its faces
 * @param nested the cells in which an inside is listed as a smaller cell, and not row by row
 */
public record NodeOrder(Map<Shape, String> entities, Set<Shape> nested) {
  private static final String TRIANGLE = "01 12 20";
  private static final String BOX_EDGES = "01 12 32 03 45 56 76 47 04 15 ";
  private static final String PRISM_EDGES = "01 12 20 34 45 53 03 14 25 ";

  static final NodeOrder GMSH =
      new NodeOrder(
          Map.of(
              Shape.TRIANGLE, TRIANGLE,
              Shape.QUADRILATERAL, "01 12 23 30",
              Shape.TETRAHEDRON, "01 12 20 30 32 31 021 013 032 312",
              Shape.HEXAHEDRON, "01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567",
              Shape.PRISM, "01 02 03 12 14 25 34 35 45 021 345 0143 0352 1254"),
          Set.copyOf(Shape.ALL));

  static final NodeOrder MFEM =
      new NodeOrder(
          Map.of(
              Shape.TRIANGLE,
              TRIANGLE,
              Shape.QUADRILATERAL,
              "01 12 23 30",
              Shape.TETRAHEDRON,
              "01 02 03 12 13 23 123 032 013 021",
              Shape.HEXAHEDRON,
              BOX_EDGES + "26 37 3210 0154 1265 2376 3047 4567",
              Shape.PRISM,
              PRISM_EDGES + "021 345 0143 1254 2035"),
          Set.of());

  /** The hexahedron is that of files before version 2.1, which readers convert. */
  public static final NodeOrder VTK =
      new NodeOrder(
          Map.of(
              Shape.TRIANGLE,
              TRIANGLE,
              Shape.QUADRILATERAL,
              "01 12 32 03",
              Shape.TETRAHEDRON,
              "01 12 20 03 13 23 013 231 032 021",
              Shape.HEXAHEDRON,
              BOX_EDGES + "37 26 0374 1265 0154 3267 0123 4567",
              Shape.PRISM,
              PRISM_EDGES + "012 345 0143 1254 2035"),
          Set.of(Shape.TRIANGLE, Shape.TETRAHEDRON));

  /** The corners of each edge, and then of each face of a solid. */
  List<int[]> entitiesOf(Shape shape) {
    return Stream.of(Objects.requireNonNull(entities.get(shape)).split(" ", -1))
        .map(corners -> corners.chars().map(digit -> digit - '0').toArray())
        .toList();
  }

  /** The lattice's number for each point, in this order. */
  public int[] of(Lattice lattice) {
    Shape shape = lattice.shape();
    List<int[]> points = new ArrayList<>();
    addAll(
        shape,
        cornersOf(lattice, shape.entities(shape.dimension())[0]),
        lattice.order(),
        nested.contains(shape),
        points);
    return points.stream().mapToInt(lattice::indexOf).toArray();
  }

  /**
   * The lattice's numbers for the points inside an entity, row by row from its first corner towards
   * its second.
   */
  static int[] inside(Lattice lattice, int dimension, int[] corners) {
    return rowByRow(dimension, cornersOf(lattice, corners), lattice.order()).stream()
        .mapToInt(lattice::indexOf)
        .toArray();
  }

  private static int[][] cornersOf(Lattice lattice, int[] corners) {
    return IntStream.of(corners).mapToObj(lattice::stepsOfCorner).toArray(int[][]::new);
  }

  private void addAll(
      Shape shape, int[][] corners, int order, boolean isNested, List<int[]> points) {
    points.addAll(List.of(corners).subList(0, order == 0 ? 1 : corners.length));
    if (order > 0) {
      for (int[] entity : entitiesOf(shape)) {
        addInside(
            Math.min(2, entity.length - 1),
            IntStream.of(entity).mapToObj(i -> corners[i]).toArray(int[][]::new),
            order,
            isNested,
            points);
      }
      addInside(shape.dimension(), corners, order, isNested, points);
    }
  }

  private void addInside(
      int dimension, int[][] corners, int order, boolean isNested, List<int[]> points) {
    if (dimension == 1 || !isNested) {
      points.addAll(rowByRow(dimension, corners, order));
      return;
    }
    Shape shape = Shape.of(dimension, corners.length);
    int[][] inner = Stream.of(corners).map(int[]::clone).toArray(int[][]::new);
    for (int[] edge : shape.entities(1)) {
      for (int axis = 0; axis < 3; axis++) {
        int step = (corners[edge[1]][axis] - corners[edge[0]][axis]) / order;
        inner[edge[0]][axis] += step;
        inner[edge[1]][axis] -= step;
      }
    }
    int innerOrder = order - 1 - shape.factors()[0].length;
    if (innerOrder >= 0) {
      addAll(shape, inner, innerOrder, true, points);
    }
  }

  private static List<int[]> rowByRow(int dimension, int[][] corners, int order) {
    if (dimension == 1) {
      return IntStream.range(1, order)
          .mapToObj(i -> moved(corners, order, new int[] {1}, new int[] {i}))
          .toList();
    }
    Lattice own = Lattice.of(Shape.of(dimension, corners.length), order);
    int[] ends = IntStream.range(0, dimension).map(own.shape()::cornerAlong).toArray();
    return IntStream.range(0, own.size())
        .filter(own::isInner)
        .mapToObj(index -> moved(corners, order, ends, own.steps(index)))
        .toList();
  }

  /** The first corner, moved by so many steps towards each of some others. */
  private static int[] moved(int[][] corners, int order, int[] ends, int[] steps) {
    int[] point = corners[0].clone();
    for (int i = 0; i < ends.length; i++) {
      for (int axis = 0; axis < 3; axis++) {
        point[axis] += steps[i] * (corners[ends[i]][axis] - corners[0][axis]) / order;
      }
    }
    return point;
  }
}
