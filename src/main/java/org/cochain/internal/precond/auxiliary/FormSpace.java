package org.cochain.internal.precond.auxiliary;

import java.util.List;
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
}
