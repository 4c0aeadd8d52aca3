package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.jspecify.annotations.Nullable;

/**
 * What Hiptmair-Xu needs to know of a space of k-forms beyond its matrix.
 *
 * @param degree k: 1 for edges and 2 for faces
 * @param derivative the map into this space from that of degree k - 1: G or C. The potentials of a
 *     face space have none: since C G = 0, their gradients contribute nothing
 * @param interpolation the map into this space from nodal vector fields
 * @param potentials the space of degree k - 1, unless that is the nodal one
 */
public record FormSpace(
    int degree,
    @Nullable SparseMatrix derivative,
    NodalInterpolation interpolation,
    @Nullable FormSpace potentials) {
  /** Collective. Takes G or G and C, and for each of them its entities' vectors or area normals. */
  public static FormSpace of(List<SparseMatrix> derivatives, List<List<Vector>> measures) {
    FormSpace edges = edges(derivatives.get(0), measures.get(0));
    return derivatives.size() == 1 ? edges : edges.faces(derivatives.get(1), measures.get(1));
  }

  /** Collective. What {@link #of} takes, from the vertices' coordinates. */
  public static List<List<Vector>> measures(
      List<SparseMatrix> derivatives, List<Vector> coordinates) {
    List<Vector> tangents = coordinates.stream().map(derivatives.get(0)::times).toList();
    return derivatives.size() == 1
        ? List.of(tangents)
        : List.of(
            tangents,
            edges(derivatives.get(0), tangents).areaNormals(derivatives.get(1), coordinates));
  }

  /** Edge elements, from G and the edges' vectors, one component for each axis. */
  private static FormSpace edges(SparseMatrix gradient, List<Vector> tangents) {
    SparseMatrix midpoint = gradient.map((row, column, sign) -> Math.abs(sign) / 2);
    return new FormSpace(1, gradient, new NodalInterpolation(midpoint, tangents), null);
  }

  /** Collective. The face elements over these edges, given each face's area times its normal. */
  private FormSpace faces(SparseMatrix curl, List<Vector> normals) {
    SparseMatrix meanOverSides =
        curl.map((row, column, sign) -> Math.abs(sign) / curl.local().length(row));
    SparseMatrix centroid = MatrixProducts.of(meanOverSides, interpolation.mean());
    return new FormSpace(
        2,
        curl,
        new NodalInterpolation(centroid, normals),
        new FormSpace(1, null, interpolation, null));
  }

  /**
   * Collective. The faces' areas times their normals, from these edges and the vertices'
   * coordinates. By Stokes, each is half the sum over the sides of midpoint x tangent. Midpoints
   * are taken from the first side's, so that nothing cancels far from the origin.
   */
  private List<Vector> areaNormals(SparseMatrix curl, List<Vector> coordinates) {
    double[][] midpoint = new double[3][];
    double[][] tangent = new double[3][];
    for (int axis = 0; axis < 3; axis++) {
      midpoint[axis] =
          curl.columns().extend(interpolation.mean().times(coordinates.get(axis)).values());
      tangent[axis] = curl.columns().extend(interpolation.constantFields().get(axis).values());
    }
    List<Vector> normals = new ArrayList<>();
    Csr sides = curl.local();
    for (int axis = 0; axis < 3; axis++) {
      int u = (axis + 1) % 3;
      int v = (axis + 2) % 3;
      double[] normal = new double[sides.rows()];
      for (int face = 0; face < normal.length; face++) {
        for (int k = sides.start()[face] + 1; k < sides.start()[face + 1]; k++) {
          int first = sides.column()[sides.start()[face]];
          int side = sides.column()[k];
          double cross =
              (midpoint[u][side] - midpoint[u][first]) * tangent[v][side]
                  - (midpoint[v][side] - midpoint[v][first]) * tangent[u][side];
          normal[face] += sides.value()[k] * cross / 2;
        }
      }
      normals.add(Vector.wrap(curl.range(), normal));
    }
    return normals;
  }
}
