package org.cochain.internal.mesh.refine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * One way to cut a shape into children of half its size.
 *
 * @param corners for each corner of each child, the parent's corners whose mean it is, as bits
 */
record Subdivision(int[][] corners, List<Embedding> children) {
  /** Bey's rule stays in force unless another diagonal is shorter by more than this. */
  private static final double TIE = 0.01;

  private static final int[][] TRIANGLE = parse("0 01 02", "01 1 12", "02 12 2", "12 02 01");
  private static final int[][] QUADRILATERAL =
      parse("0 01 0123 03", "01 1 12 0123", "0123 12 2 23", "03 0123 23 3");

  /** Bey, Computing 55, 1995. The inner children meet on the diagonal from 02 to 13. */
  private static final int[][] TETRAHEDRON =
      parse(
          "0 01 02 03",
          "01 1 12 13",
          "02 12 2 23",
          "03 13 23 3",
          "01 02 03 13",
          "01 02 12 13",
          "02 03 13 23",
          "02 12 13 23");

  /** Ainsworth and Fu. No half of a child crosses the plane between the parent's halves. */
  private static final int[][] PYRAMID =
      parse(
          "0 01 0123 03 04",
          "01 1 12 0123 14",
          "0123 12 2 23 24",
          "03 0123 23 3 34",
          "01 04 14 0123",
          "12 24 14 0123",
          "23 34 24 0123",
          "03 34 04 0123",
          "04 14 24 4",
          "04 24 34 4",
          "04 24 14 0123",
          "04 34 24 0123");

  /** Corner orders that put each of a tetrahedron's three diagonals where Bey's rule cuts. */
  private static final int[][] DIAGONAL_ORDERS = {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 1, 3, 2}};

  private static final Map<Shape, List<Subdivision>> OF_SHAPE =
      Map.of(
          Shape.TRIANGLE, List.of(of(Shape.TRIANGLE, TRIANGLE)),
          Shape.QUADRILATERAL, List.of(of(Shape.QUADRILATERAL, QUADRILATERAL)),
          Shape.TETRAHEDRON,
              Stream.of(DIAGONAL_ORDERS)
                  .map(order -> of(Shape.TETRAHEDRON, reordered(TETRAHEDRON, order)))
                  .toList(),
          Shape.HEXAHEDRON, List.of(of(Shape.HEXAHEDRON, extruded(QUADRILATERAL))),
          Shape.PRISM, List.of(of(Shape.PRISM, extruded(TRIANGLE))),
          Shape.PYRAMID, List.of(of(Shape.PYRAMID, PYRAMID)));

  /** A subdivision of the shape; all have the same numbers of children. */
  static Subdivision of(Shape shape) {
    return Objects.requireNonNull(OF_SHAPE.get(shape)).get(0);
  }

  /** A tetrahedron is cut along its shortest diagonal, so that its descendants do not flatten. */
  static Subdivision of(Cell cell, Nodes nodes) {
    List<Subdivision> choices = Objects.requireNonNull(OF_SHAPE.get(cell.shape()));
    int best = 0;
    for (int choice = 1; choice < choices.size(); choice++) {
      if (diagonal(cell, nodes, choice) < (1 - TIE) * diagonal(cell, nodes, best)) {
        best = choice;
      }
    }
    return choices.get(best);
  }

  private static double diagonal(Cell cell, Nodes nodes, int choice) {
    int[] order = DIAGONAL_ORDERS[choice];
    double[] first = new double[3];
    double[] second = new double[3];
    nodes.vector(cell.nodes()[order[0]], cell.nodes()[order[1]], first);
    nodes.vector(cell.nodes()[order[2]], cell.nodes()[order[3]], second);
    Vectors.addScaled(1, second, first);
    return Vectors.norm(first);
  }

  private static Subdivision of(Shape shape, int[][] corners) {
    return new Subdivision(
        corners, Stream.of(corners).map(masks -> Embedding.ofMeans(shape, masks)).toList());
  }

  private static int[][] parse(String... children) {
    return Stream.of(children)
        .map(
            child ->
                Stream.of(child.split(" ", -1))
                    .mapToInt(mean -> mean.chars().map(digit -> 1 << (digit - '0')).sum())
                    .toArray())
        .toArray(int[][]::new);
  }

  private static int[][] reordered(int[][] children, int[] order) {
    IntUnaryOperator moved =
        mask -> IntStream.range(0, order.length).map(i -> (mask >> i & 1) << order[i]).sum();
    return Stream.of(children)
        .map(child -> IntStream.of(child).map(moved).toArray())
        .toArray(int[][]::new);
  }

  /** Two layers over each child of a base. */
  private static int[][] extruded(int[][] children) {
    List<int[]> solids = new ArrayList<>();
    for (int[] bottom : children) {
      int[] top = IntStream.of(bottom).map(mask -> mask << bottom.length).toArray();
      int[] middle = IntStream.range(0, bottom.length).map(i -> bottom[i] | top[i]).toArray();
      solids.add(IntStream.concat(IntStream.of(bottom), IntStream.of(middle)).toArray());
      solids.add(IntStream.concat(IntStream.of(middle), IntStream.of(top)).toArray());
    }
    return solids.toArray(int[][]::new);
  }
}
