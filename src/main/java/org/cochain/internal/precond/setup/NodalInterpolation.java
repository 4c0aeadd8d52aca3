package org.cochain.internal.precond.setup;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.sparse.SparseMatrix;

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

  /** The factors of Pi, if it has the lowest order's form, which is faster to apply. */
  default Optional<LowestInterpolation> factored() {
    return Optional.empty();
  }

  /** What the solver tree calls a component. */
  static String role(int axis) {
    return "nodal fields along " + "xyz".charAt(axis);
  }
}
