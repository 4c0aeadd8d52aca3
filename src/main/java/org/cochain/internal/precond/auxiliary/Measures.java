package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The edges' vectors and the faces' areas times their normals, from bare matrices. G and C may lack
 * what lies on an essential boundary; an entity whose measure is then unknown gets zero. All is
 * collective.
 */
public final class Measures {
  private static final double NO_VERTEX = -1;

  private final Csr faces;
  private final double[][] tangent;
  private final double[] tail;
  private final double[] head;

  private Measures(SparseMatrix gradient, SparseMatrix curl, List<Vector> tangents) {
    faces = curl.local();
    tangent =
        tangents.stream()
            .map(axis -> curl.columns().extend(axis.values()))
            .toArray(double[][]::new);
    tail = curl.columns().extend(ends(gradient, -1));
    head = curl.columns().extend(ends(gradient, 1));
  }

  /**
   * For G, or for G and C. The geometry has a vector for each axis: the vertices' coordinates or
   * the edges' vectors.
   */
  public static List<List<Vector>> of(List<SparseMatrix> derivatives, List<Vector> geometry) {
    List<Vector> tangents = tangents(derivatives.get(0), geometry);
    return derivatives.size() == 1
        ? List.of(tangents)
        : List.of(
            tangents,
            new Measures(derivatives.get(0), derivatives.get(1), tangents)
                .normals(derivatives.get(1).range()));
  }

  /** Not collective. Whether a geometry is given by coordinates. */
  public static boolean isOnVertices(SparseMatrix gradient, List<Vector> geometry) {
    return geometry.get(0).layout().globalSize() == gradient.domain().globalSize();
  }

  public static List<Vector> tangents(SparseMatrix gradient, List<Vector> geometry) {
    if (!isOnVertices(gradient, geometry)) {
      return geometry;
    }
    List<Vector> tangents = new ArrayList<>();
    for (Vector axis : geometry) {
      double[] x = gradient.columns().extend(axis.values());
      Vector extents = Vector.zeros(gradient.range());
      Arrays.setAll(extents.values(), edge -> extent(gradient.local(), edge, x));
      tangents.add(extents);
    }
    return tangents;
  }

  private static double extent(Csr gradient, int edge, double[] x) {
    int k = gradient.start()[edge];
    return gradient.length(edge) < 2
        ? 0
        : gradient.value()[k] * x[gradient.column()[k]]
            + gradient.value()[k + 1] * x[gradient.column()[k + 1]];
  }

  private static double[] ends(SparseMatrix gradient, int sign) {
    Csr edges = gradient.local();
    double[] ends = new double[edges.rows()];
    Arrays.fill(ends, NO_VERTEX);
    for (int edge = 0; edge < ends.length; edge++) {
      for (int k = edges.start()[edge]; k < edges.start()[edge + 1]; k++) {
        if (edges.value()[k] == sign) {
          ends[edge] = (double) gradient.columns().globalOf(edges.column()[k]);
        }
      }
    }
    return ends;
  }

  private List<Vector> normals(Layout layout) {
    double[][] normals = new double[3][faces.rows()];
    double[] position = new double[3];
    for (int face = 0; face < faces.rows(); face++) {
      walkAround(face, position, normals);
    }
    return Stream.of(normals).map(axis -> Vector.wrap(layout, axis)).toList();
  }

  /**
   * By Stokes, the normal is half the sum of position x side. Positions are sums of sides, so that
   * they hold across a periodic seam, and a missing last side would add nothing.
   */
  private void walkAround(int face, double[] position, double[][] normals) {
    Arrays.fill(position, 0);
    int k = firstSide(face);
    for (int step = 0; step < faces.length(face) && k >= 0; step++, k = sideFrom(face, to(k))) {
      int edge = faces.column()[k];
      for (int axis = 0; axis < 3; axis++) {
        int u = (axis + 1) % 3;
        int v = (axis + 2) % 3;
        normals[axis][face] +=
            faces.value()[k]
                * (position[u] * tangent[v][edge] - position[v] * tangent[u][edge])
                / 2;
      }
      for (int axis = 0; axis < 3; axis++) {
        position[axis] += faces.value()[k] * tangent[axis][edge];
      }
    }
  }

  /** The side that no other leads to, or in a closed loop any. */
  private int firstSide(int face) {
    int first = faces.start()[face];
    for (int k = first; k < faces.start()[face + 1]; k++) {
      boolean isReached = false;
      for (int other = first; other < faces.start()[face + 1]; other++) {
        isReached |= to(other) == from(k);
      }
      if (!isReached || from(k) == NO_VERTEX) {
        return k;
      }
    }
    return first;
  }

  private int sideFrom(int face, double vertex) {
    for (int k = faces.start()[face]; k < faces.start()[face + 1] && vertex != NO_VERTEX; k++) {
      if (from(k) == vertex) {
        return k;
      }
    }
    return -1;
  }

  private double from(int side) {
    return (faces.value()[side] > 0 ? tail : head)[faces.column()[side]];
  }

  private double to(int side) {
    return (faces.value()[side] > 0 ? head : tail)[faces.column()[side]];
  }
}
