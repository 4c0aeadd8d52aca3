package org.cochain.internal.studies.cohomology;

import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.homology.IntegerSum;
import org.cochain.internal.mesh.homology.Skeleton;

/**
 * The linking numbers of a mesh's cycles with one cycle of a solid's surface that is pushed inside
 * it. Gauss's integral over two straight segments is the solid angle of the parallelogram of their
 * differences.
 */
final class LinkingNumbers {
  private final Skeleton skeleton;
  private final IntFunction<double[]> position;
  private final List<Segment> segments = new ArrayList<>();
  private final Int2DoubleMap integrals = new Int2DoubleOpenHashMap();

  private record Segment(double[] from, double[] to, long times) {}

  LinkingNumbers(
      Skeleton skeleton, IntFunction<double[]> position, VoxelSolid solid, IntegerSum cycle) {
    this.skeleton = skeleton;
    this.position = position;
    for (int i = 0; i < cycle.size(); i++) {
      List<double[]> route = solid.pushedInside(end(cycle.keys()[i], -1), end(cycle.keys()[i], 1));
      for (int step = 1; step < route.size(); step++) {
        segments.add(new Segment(route.get(step - 1), route.get(step), cycle.coefficients()[i]));
      }
    }
  }

  private double[] end(int edge, int sign) {
    return position.apply(skeleton.end(edge, sign));
  }

  long with(IntegerSum cycle) {
    double sum = 0;
    for (int i = 0; i < cycle.size(); i++) {
      sum +=
          (double) cycle.coefficients()[i]
              * integrals.computeIfAbsent(cycle.keys()[i], (int edge) -> integral(edge));
    }
    if (Math.abs(sum - Math.rint(sum)) > 1e-6) {
      throw new IllegalStateException("a linking number of " + sum + " is not whole");
    }
    return Math.round(sum);
  }

  private double integral(int edge) {
    double[] tail = end(edge, -1);
    double[] head = end(edge, 1);
    double sum = 0;
    for (Segment segment : segments) {
      double[] first = Vectors.minus(tail, segment.from);
      double[] opposite = Vectors.minus(head, segment.to);
      sum +=
          (double) segment.times
              * (solidAngle(first, Vectors.minus(head, segment.from), opposite)
                  + solidAngle(first, opposite, Vectors.minus(tail, segment.to)));
    }
    return sum / (4 * Math.PI);
  }

  /** That of a triangle (Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30, 1983). */
  private static double solidAngle(double[] a, double[] b, double[] c) {
    double[] normal = new double[3];
    Vectors.cross(b, c, normal);
    double la = Vectors.norm(a);
    double lb = Vectors.norm(b);
    double lc = Vectors.norm(c);
    return 2
        * Math.atan2(
            Vectors.dot(a, normal),
            la * lb * lc
                + Vectors.dot(a, b) * lc
                + Vectors.dot(b, c) * la
                + Vectors.dot(c, a) * lb);
  }
}
