package org.cochain.internal.precond.auxiliary;

import java.util.List;
import org.cochain.internal.linalg.Arrows;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.SystemMatrix;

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

  /** Collective. The sum over the components of Pi_c' A Pi_c. */
  SystemMatrix trace(SystemMatrix a) {
    return a.sumOfGalerkin(Arrows.of(constantFields), mean);
  }
}
