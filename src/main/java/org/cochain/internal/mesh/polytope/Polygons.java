package org.cochain.internal.mesh.polytope;

import static org.cochain.internal.mesh.Vectors.minus;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.mesh.Vectors;

/** The geometry of a loop of points in space, which need not be convex. */
public final class Polygons {
  /** A point this close to a line or a plane, as a share of the figure's size, lies on it. */
  static final double ON = 1e-9;

  private Polygons() {}

  /** The area times the normal of a triangle. */
  public static double[] areaNormal(double[] a, double[] b, double[] c) {
    double[] normal = new double[3];
    Vectors.cross(minus(b, a), minus(c, a), normal);
    Vectors.scale(0.5, normal);
    return normal;
  }

  public static double[] areaNormal(double[][] loop) {
    double[] sum = new double[3];
    for (int i = 2; i < loop.length; i++) {
      Vectors.addScaled(1, areaNormal(loop[0], loop[i - 1], loop[i]), sum);
    }
    return sum;
  }

  /** That of a polygon, or of the segment between two points. */
  public static double[] centroid(double[][] loop) {
    double[] centroid = loop[0].clone();
    if (loop.length == 2) {
      Vectors.addScaled(0.5, minus(loop[1], loop[0]), centroid);
    }
    double[] normal = areaNormal(loop);
    for (int i = 2; i < loop.length; i++) {
      double share =
          Vectors.dot(areaNormal(loop[0], loop[i - 1], loop[i]), normal)
              / Vectors.dot(normal, normal);
      Vectors.addScaled(share / 3, minus(loop[i - 1], loop[0]), centroid);
      Vectors.addScaled(share / 3, minus(loop[i], loop[0]), centroid);
    }
    return centroid;
  }

  /** The greatest distance between two of any points. */
  public static double diameter(double[][] points) {
    double most = 0;
    for (int i = 0; i < points.length; i++) {
      for (int j = 0; j < i; j++) {
        most = Math.max(most, Vectors.norm(minus(points[i], points[j])));
      }
    }
    return most;
  }

  /** How far the points leave a plane, as a share of the diameter. */
  static double warp(double[][] loop) {
    double[] normal = areaNormal(loop);
    double most = 0;
    for (double[] point : loop) {
      most = Math.max(most, Math.abs(Vectors.dot(normal, minus(point, loop[0]))));
    }
    return most / Vectors.norm(normal) / diameter(loop);
  }

  /**
   * The places of the first points of two edges that cross or touch, though they are not
   * neighbours.
   */
  static Optional<int[]> crossing(double[][] loop) {
    double[][] flat = flattened(loop);
    int n = loop.length;
    for (int i = 0; i < n; i++) {
      for (int j = i + 2; j < (i == 0 ? n - 1 : n); j++) {
        if (meet(flat[i], flat[i + 1], flat[j], flat[(j + 1) % n])) {
          return Optional.of(new int[] {i, j});
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The loop projected along the axis that leaves it the largest area. The areas of a crossed loop
   * may cancel, so they count unsigned.
   */
  private static double[][] flattened(double[][] loop) {
    double[] shown = new double[3];
    for (int i = 2; i < loop.length; i++) {
      double[] normal = areaNormal(loop[0], loop[i - 1], loop[i]);
      Arrays.setAll(shown, axis -> shown[axis] + Math.abs(normal[axis]));
    }
    int along = shown[0] > Math.max(shown[1], shown[2]) ? 0 : shown[1] > shown[2] ? 1 : 2;
    return Stream.of(loop)
        .map(x -> new double[] {x[(along + 1) % 3], x[(along + 2) % 3], 0})
        .toArray(double[][]::new);
  }

  private static boolean meet(double[] a, double[] b, double[] c, double[] d) {
    for (int axis = 0; axis < 2; axis++) {
      if (Math.max(a[axis], b[axis]) < Math.min(c[axis], d[axis])
          || Math.max(c[axis], d[axis]) < Math.min(a[axis], b[axis])) {
        return false;
      }
    }
    return turn(a, b, c) * turn(a, b, d) <= 0 && turn(c, d, a) * turn(c, d, b) <= 0;
  }

  private static double turn(double[] a, double[] b, double[] c) {
    return Math.signum(areaNormal(a, b, c)[2]);
  }

  /**
   * Triangles of places that cover a loop which does not cross itself. The best shaped ear is
   * clipped first.
   */
  static List<int[]> triangles(double[][] loop) {
    double[] normal = areaNormal(loop);
    IntArrayList rest = IntArrayList.toList(IntStream.range(0, loop.length));
    List<int[]> triangles = new ArrayList<>();
    while (rest.size() >= 3) {
      int best = 0;
      double bestQuality = Double.NEGATIVE_INFINITY;
      for (int tip = 0; tip < rest.size() && rest.size() > 3; tip++) {
        double quality = quality(loop, ear(rest, tip), rest, normal);
        if (quality > bestQuality) {
          best = tip;
          bestQuality = quality;
        }
      }
      triangles.add(ear(rest, best));
      rest.removeInt(best);
    }
    return triangles;
  }

  private static int[] ear(IntArrayList rest, int tip) {
    int n = rest.size();
    return new int[] {rest.getInt((tip + n - 1) % n), rest.getInt(tip), rest.getInt((tip + 1) % n)};
  }

  /**
   * How well shaped an ear is. It is not positive if the triangle is concave or holds another
   * point, and so cannot be clipped.
   */
  private static double quality(double[][] loop, int[] ear, IntArrayList rest, double[] normal) {
    double[][] triangle = {loop[ear[0]], loop[ear[1]], loop[ear[2]]};
    double area = Vectors.dot(areaNormal(triangle), normal);
    IntStream others = rest.intStream().filter(i -> i != ear[0] && i != ear[1] && i != ear[2]);
    boolean holdsAnother = area > 0 && others.anyMatch(i -> covers(triangle, normal, loop[i]));
    return holdsAnother ? 0 : area / Math.pow(diameter(triangle), 2);
  }

  /** Whether a point lies in a triangle or on its border, as seen against a normal. */
  private static boolean covers(double[][] triangle, double[] normal, double[] x) {
    double least = -ON * Vectors.dot(areaNormal(triangle), normal);
    return IntStream.range(0, 3)
        .allMatch(
            i -> Vectors.dot(areaNormal(triangle[i], triangle[(i + 1) % 3], x), normal) >= least);
  }

  /**
   * Whether a segment passes through a triangle, with each end further than a margin from its
   * plane.
   */
  static boolean pierces(double[] from, double[] to, double[][] triangle, double margin) {
    double[] normal = areaNormal(triangle);
    double before = Vectors.dot(normal, minus(from, triangle[0]));
    double after = Vectors.dot(normal, minus(to, triangle[0]));
    if (before * after >= 0
        || Math.min(Math.abs(before), Math.abs(after)) <= margin * Vectors.norm(normal)) {
      return false;
    }
    double[] hit = from.clone();
    Vectors.addScaled(before / (before - after), minus(to, from), hit);
    return covers(triangle, normal, hit);
  }
}
