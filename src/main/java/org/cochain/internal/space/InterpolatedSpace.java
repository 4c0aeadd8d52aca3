package org.cochain.internal.space;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;

/**
 * A space of edges or faces of any order and basis, known by its derivatives and nodal
 * interpolations.
 *
 * @param interpolations for each derivative, the interpolation into its rows, axis by axis
 */
public record InterpolatedSpace(
    List<SparseMatrix> derivatives,
    List<List<SparseMatrix>> interpolations,
    DiscreteSpace nodal,
    Optional<SparseMatrix> mass)
    implements DiscreteSpace {
  @Override
  public boolean isLowestOrder() {
    return false;
  }

  @Override
  public boolean hasUserNumbering() {
    return true;
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    if (degree == degree()) {
      return this;
    }
    return degree == 0
        ? nodal
        : new InterpolatedSpace(
            derivatives.subList(0, degree),
            interpolations.subList(0, degree),
            nodal,
            Optional.empty());
  }

  @Override
  public Optional<FormSpace> formSpace() {
    return Optional.of(FormSpace.given(derivatives, interpolations));
  }
}
