package org.cochain.internal.precond.setup;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.EdgeVectors;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;

/**
 * The interpolation of nodal vector fields into lowest-order edge or face elements: component c of
 * a field is mapped by Pi_c = T_c W.
 *
 * @param mean W, which averages the vertex values of each edge or face
 * @param constantFields the diagonals T_c: the unknowns of the unit field along each axis, which
 *     are an edge's vector, or a face's area times its normal
 */
public record LowestInterpolation(SparseMatrix mean, List<Vector> constantFields)
    implements NodalInterpolation {
  @Override
  public int components() {
    return constantFields.size();
  }

  /** Pi_c. Entries that vanish, as many do on a grid along the axes, are not stored. */
  @Override
  public SparseMatrix component(int axis) {
    double[] t = constantFields.get(axis).values();
    return mean.mapAndDropZeros((row, column, weight) -> t[row] * weight);
  }

  @Override
  public Optional<LowestInterpolation> factored() {
    return Optional.of(this);
  }

  /** Collective. The sum over the components of Pi_c' A Pi_c. */
  public StoredMatrix trace(StoredMatrix a) {
    return a.sumOfGalerkin(EdgeVectors.of(constantFields), mean);
  }
}
