package org.cochain.internal.precond.setup;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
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

  /**
   * Collective. The lowest order, from G or G and C, and for each of them its entities' vectors or
   * area normals.
   */
  public static FormSpace of(List<SparseMatrix> derivatives, List<List<Vector>> measures) {
    SparseMatrix midpoint = derivatives.get(0).map((row, column, sign) -> Math.abs(sign) / 2);
    NodalInterpolation edges = new LowestInterpolation(midpoint, measures.get(0));
    if (derivatives.size() == 1) {
      return with(derivatives, List.of(edges));
    }
    SparseMatrix curl = derivatives.get(1);
    SparseMatrix meanOverSides =
        curl.map((row, column, sign) -> Math.abs(sign) / curl.local().length(row));
    return with(
        derivatives,
        List.of(
            edges,
            new LowestInterpolation(MatrixProducts.of(meanOverSides, midpoint), measures.get(1))));
  }

  /**
   * Any space, from G or G and C, and for each of them the interpolation into its rows, axis by
   * axis.
   */
  public static FormSpace given(
      List<SparseMatrix> derivatives, List<List<SparseMatrix>> interpolations) {
    return with(
        derivatives,
        interpolations.stream().<NodalInterpolation>map(NodalInterpolation.Given::new).toList());
  }

  private static FormSpace with(
      List<SparseMatrix> derivatives, List<NodalInterpolation> interpolations) {
    return derivatives.size() == 1
        ? new FormSpace(1, derivatives.get(0), interpolations.get(0), null)
        : new FormSpace(
            2,
            derivatives.get(1),
            interpolations.get(1),
            new FormSpace(1, null, interpolations.get(0), null));
  }

  /** The interpolations into the spaces from degree 1 up to this one, axis by axis. */
  public List<List<SparseMatrix>> interpolations() {
    return Stream.concat(Stream.ofNullable(potentials), Stream.of(this))
        .map(
            space ->
                IntStream.range(0, interpolation.components())
                    .mapToObj(space.interpolation::component)
                    .toList())
        .toList();
  }
}
