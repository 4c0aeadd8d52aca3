package org.cochain.internal.problem.estimate;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.dense.DenseLu;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Lattice;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * The polynomials up to a degree on the reference simplex. A function that is known at the points
 * of the rule gets its derivatives and traces from its projection onto them. So a source need not
 * be differentiated by the user, and is never asked on a side, where it may jump.
 */
final class CellPolynomials {
  private static final Map<List<Integer>, CellPolynomials> KNOWN = new ConcurrentHashMap<>();

  /** Some points, and at each the value of every Bernstein polynomial. */
  record Table(List<Sample> points, double[][] values) {}

  private final Lattice lattice;
  private final Table inside;
  private final double[][][] slopes;
  private final double[][] projection;
  private final Table[][] sides;
  private final List<List<Sample>> flattened;

  private CellPolynomials(Element geometry, int dimension, int degree) {
    Shape shape = Shape.of(dimension, dimension + 1);
    lattice = Lattice.of(shape, degree);
    inside = table(geometry.rule(2 * degree));
    slopes =
        IntStream.range(0, dimension)
            .mapToObj(axis -> at(inside.points, axis))
            .toArray(double[][][]::new);
    projection = projection(inside);
    sides = new Table[dimension + 1][shape.frames(dimension - 1, 0)];
    for (int side = 0; side <= dimension; side++) {
      for (int frame = 0; frame < sides[side].length; frame++) {
        sides[side][frame] = table(geometry.ruleOnSide(side, frame, 2 * degree));
      }
    }
    flattened =
        IntStream.rangeClosed(0, dimension)
            .mapToObj(
                side ->
                    inside.points.stream()
                        .map(point -> geometry.sample(ontoSide(shape, side, point)))
                        .toList())
            .toList();
  }

  static CellPolynomials of(MeshPiece piece, int degree) {
    int dimension = piece.info().dimension();
    return KNOWN.computeIfAbsent(
        List.of(dimension, degree),
        key -> new CellPolynomials(Element.geometry(piece), dimension, degree));
  }

  private Table table(List<Sample> points) {
    return new Table(points, at(points, -1));
  }

  private double[][] at(List<Sample> points, int slopeAxis) {
    return points.stream()
        .map(point -> lattice.polynomials(point.point(), slopeAxis))
        .toArray(double[][]::new);
  }

  private static double[][] projection(Table rule) {
    int size = rule.values[0].length;
    double[][] gram = new double[size][size];
    for (int point = 0; point < rule.values.length; point++) {
      for (int i = 0; i < size; i++) {
        DenseRows.add(
            rule.points.get(point).weight() * rule.values[point][i], rule.values[point], gram[i]);
      }
    }
    DenseLu factors = new DenseLu(gram);
    double[][] ofPoints = new double[rule.values.length][];
    for (int point = 0; point < ofPoints.length; point++) {
      ofPoints[point] = factors.solve(rule.values[point]);
      DenseRows.scale(rule.points.get(point).weight(), ofPoints[point]);
    }
    return ofPoints;
  }

  /**
   * Moves a point onto a side, by dividing the barycentric coordinate of the opposite corner
   * equally among the side's corners.
   */
  private static double[] ontoSide(Shape shape, int side, Sample point) {
    double[] moved = new double[3];
    for (int corner : shape.sides()[side]) {
      Vectors.addScaled(
          point.hats()[corner][0] + point.hats()[side][0] / shape.dimension(),
          shape.point(corner),
          moved);
    }
    return moved;
  }

  Lattice lattice() {
    return lattice;
  }

  /** The rule, which is that of every element for the same exactness. */
  List<Sample> points() {
    return inside.points;
  }

  int exactness() {
    return 2 * lattice.order();
  }

  /** The slope of each polynomial along a reference axis, at a point of the rule. */
  double[] slopes(int axis, int point) {
    return slopes[axis][point];
  }

  Table side(int side, int frame) {
    return sides[side][frame];
  }

  /** The rule's points under an affine map onto a side. */
  List<Sample> flattenedOnto(int side) {
    return flattened.get(side);
  }

  /** The coefficients of the projection of values at the rule's points. */
  double[] project(double[] values) {
    return DenseRows.combination(values, projection);
  }
}
