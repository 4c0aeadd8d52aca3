package org.cochain.internal.mesh.polytope;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * A convex polygon as one loop of points, or a convex polyhedron as one for each face, which planes
 * can cut.
 */
record Convex(List<List<double[]>> loops) {
  /** The points x with normal . x = offset. */
  record Plane(double[] normal, double offset) {
    double height(double[] x) {
      return Vectors.dot(normal, x) - offset;
    }
  }

  /** The unit square or cube at a corner. */
  static Convex box(int dimension, double[] corner) {
    Shape shape = dimension == 2 ? Shape.QUADRILATERAL : Shape.HEXAHEDRON;
    IntFunction<double[]> point = index -> Vectors.plus(corner, shape.point(index));
    return new Convex(
        Stream.of(shape.entities(2))
            .map(loop -> IntStream.of(loop).mapToObj(point).toList())
            .toList());
  }

  /** The parts on either side, or this alone if the plane misses it. */
  Stream<Convex> cut(Plane plane) {
    DoubleSummaryStatistics heights =
        loops.stream().flatMap(List::stream).mapToDouble(plane::height).summaryStatistics();
    return heights.getMin() < 0 && heights.getMax() > 0
        ? Stream.of(part(plane, -1), part(plane, 1))
        : Stream.of(this);
  }

  private Convex part(Plane plane, int side) {
    List<List<double[]>> kept = new ArrayList<>();
    List<double[]> rim = new ArrayList<>();
    for (List<double[]> loop : loops) {
      List<double[]> clipped = new ArrayList<>();
      for (int i = 0; i < loop.size(); i++) {
        double[] from = loop.get(i);
        double[] to = loop.get((i + 1) % loop.size());
        double height = side * plane.height(from);
        if (height >= 0) {
          clipped.add(from);
        }
        if (height == 0) {
          rim.add(from);
        } else if (height * side * plane.height(to) < 0) {
          clipped.add(crossing(plane, from, to));
          rim.add(crossing(plane, from, to));
        }
      }
      if (clipped.size() > 2) {
        kept.add(clipped);
      }
    }
    if (loops.size() > 1) {
      kept.add(around(plane, rim));
    }
    return new Convex(kept);
  }

  /** The formula is symmetric, so the cells at an edge get the same bits. */
  private static double[] crossing(Plane plane, double[] a, double[] b) {
    double ofA = plane.height(a);
    double ofB = plane.height(b);
    return IntStream.range(0, 3)
        .mapToDouble(i -> a[i] == b[i] ? a[i] : (ofA * b[i] - ofB * a[i]) / (ofA - ofB))
        .toArray();
  }

  /**
   * The points of a cut in their order around it. Each comes several times, which {@link
   * Polytope#of} mends.
   */
  private static List<double[]> around(Plane plane, List<double[]> rim) {
    double[] centre = Vectors.mean(rim.toArray(double[][]::new));
    double[] first = Vectors.minus(rim.get(0), centre);
    double[] second = new double[3];
    Vectors.cross(plane.normal, first, second);
    ToDoubleFunction<double[]> angle =
        x -> {
          double[] arm = Vectors.minus(x, centre);
          return Math.atan2(Vectors.dot(arm, second), Vectors.dot(arm, first));
        };
    return rim.stream().sorted(Comparator.comparingDouble(angle)).toList();
  }
}
