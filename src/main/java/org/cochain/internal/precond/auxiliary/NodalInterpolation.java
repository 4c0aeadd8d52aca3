package org.cochain.internal.precond.auxiliary;

import java.util.List;
import org.cochain.internal.linalg.SparseMatrix;

/** The interpolation Pi of nodal vector fields into a space of edge or face elements. */
public sealed interface NodalInterpolation permits LowestInterpolation, NodalInterpolation.Given {
  /** Any space's, as a matrix for each component. */
  record Given(List<SparseMatrix> matrices) implements NodalInterpolation {
    @Override
    public int components() {
      return matrices.size();
    }

    @Override
    public SparseMatrix component(int axis) {
      return matrices.get(axis);
    }
  }

  int components();

  /** Pi_c, which takes the fields along one axis. */
  SparseMatrix component(int axis);

  /** What the solver tree calls a component. */
  static String role(int axis) {
    return "nodal fields along " + "xyz".charAt(axis);
  }
}
