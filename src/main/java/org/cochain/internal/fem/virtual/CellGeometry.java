package org.cochain.internal.fem.virtual;

import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.cochain.internal.fem.element.Quadrature;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.polytope.Polygons;
import org.cochain.internal.mesh.polytope.Polytope;

/**
 * The oriented entities of one polytope, with their incidences and the rules that integrate over
 * them.
 */
final class CellGeometry {
  private static final List<List<Quadrature.Point>> RULES =
      IntStream.rangeClosed(0, 3).mapToObj(n -> Quadrature.onSimplex(n, 2)).toList();

  private final Polytope cell;
  private final int dimension;
  private final int[][][] entities;
  private final double volume;
  private final double[] centroid;

  CellGeometry(Polytope cell) {
    this.cell = cell;
    dimension = cell.dimension();
    entities = IntStream.range(0, dimension).mapToObj(cell::entities).toArray(int[][][]::new);
    volume = cell.volume();
    double[] apex = cell.points()[0];
    centroid = apex.clone();
    for (Polytope.Side side : cell.sides()) {
      double[] arm = Vectors.minus(centre(side.corners()), apex);
      Vectors.addScaled(
          Vectors.dot(cell.normal(side), arm) / volume / (dimension + 1), arm, centroid);
    }
  }

  Polytope cell() {
    return cell;
  }

  int dimension() {
    return dimension;
  }

  double volume() {
    return volume;
  }

  double[] centroid() {
    return centroid;
  }

  int count(int degree) {
    return degree == dimension ? 1 : entities[degree].length;
  }

  /** The points of an entity below the cell's degree, in its direction. */
  double[][] points(int degree, int entity) {
    return cell.points(entities[degree][entity]);
  }

  double[] centre(int[] corners) {
    return Polygons.centroid(cell.points(corners));
  }

  /** The signs with which the entities of a degree bound those of the next. */
  double[][] incidence(int degree) {
    double[][] signs = new double[count(degree + 1)][count(degree)];
    for (int row = 0; row < signs.length; row++) {
      if (degree == dimension - 1) {
        Arrays.setAll(signs[row], side -> cell.orientation(cell.sides().get(side)));
      } else if (degree == 0) {
        signs[row][entities[1][row][0]] = -1;
        signs[row][entities[1][row][1]] = 1;
      } else {
        int[] loop = entities[2][row];
        Arrays.setAll(signs[row], edge -> direction(loop, entities[1][edge]));
      }
    }
    return signs;
  }

  /** 1 if a loop runs along an edge, -1 if against it, and 0 if it does not have it. */
  private static int direction(int[] loop, int[] edge) {
    for (int i = 0; i < loop.length; i++) {
      if (loop[i] == edge[0]) {
        return loop[(i + 1) % loop.length] == edge[1]
            ? 1
            : loop[(i + loop.length - 1) % loop.length] == edge[1] ? -1 : 0;
      }
    }
    return 0;
  }

  /** The entities of a degree that lie in a side. */
  int[] inSide(int degree, int side) {
    int[] loop = cell.sides().get(side).corners();
    return degree == dimension - 1
        ? new int[] {side}
        : degree == 0
            ? loop
            : Indices.where(count(1), edge -> direction(loop, entities[1][edge]) != 0);
  }

  /**
   * Visits the points and weights of a rule that is exact for quadratics. Some weights are negative
   * if the centroid does not see all sides.
   */
  void integrate(ObjDoubleConsumer<double[]> visitor) {
    for (Polytope.Side side : cell.sides()) {
      double[][] loop = cell.points(side.corners());
      for (int i = dimension - 1; i < loop.length; i++) {
        double[][] simplex =
            dimension == 2
                ? new double[][] {centroid, loop[0], loop[1]}
                : new double[][] {centroid, loop[0], loop[i - 1], loop[i]};
        double measure =
            dimension == 2
                ? Polygons.areaNormal(simplex)[2]
                : Vectors.dot(
                        Polygons.areaNormal(loop[0], loop[i - 1], loop[i]),
                        Vectors.minus(loop[0], centroid))
                    / 3;
        onSimplex(simplex, measure, visitor);
      }
    }
  }

  /** Visits a rule for the mean over a vertex, an edge or a plane face. */
  static void average(double[][] entity, ObjDoubleConsumer<double[]> visitor) {
    if (entity.length < 3) {
      onSimplex(entity, 1, visitor);
    }
    double[] normal = Polygons.areaNormal(entity);
    for (int i = 2; i < entity.length; i++) {
      double[][] triangle = {entity[0], entity[i - 1], entity[i]};
      onSimplex(
          triangle,
          Vectors.dot(Polygons.areaNormal(triangle), normal) / Vectors.dot(normal, normal),
          visitor);
    }
  }

  private static void onSimplex(
      double[][] corners, double measure, ObjDoubleConsumer<double[]> visitor) {
    for (Quadrature.Point point : RULES.get(corners.length - 1)) {
      visitor.accept(DenseRows.combination(point.at(), corners), measure * point.weight());
    }
  }
}
