package org.cochain.internal.solver.space;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.jspecify.annotations.Nullable;

/**
 * A space of edges or faces of any order and basis, known by its derivatives and nodal
 * interpolations.
 */
public final class InterpolatedSpace implements DiscreteSpace {
  private final List<SparseMatrix> derivatives;
  private final List<List<SparseMatrix>> interpolations;
  private final DiscreteSpace nodal;
  private final @Nullable SparseMatrix mass;

  /** Takes for each derivative the interpolation into its rows, axis by axis. */
  public InterpolatedSpace(
      List<SparseMatrix> derivatives,
      List<List<SparseMatrix>> interpolations,
      DiscreteSpace nodal,
      @Nullable SparseMatrix mass) {
    this.derivatives = derivatives;
    this.interpolations = interpolations;
    this.nodal = nodal;
    this.mass = mass;
  }

  @Override
  public boolean isLowestOrder() {
    return false;
  }

  @Override
  public List<SparseMatrix> derivatives() {
    return derivatives;
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    if (degree == degree()) {
      return this;
    }
    return degree == 0
        ? nodal
        : new InterpolatedSpace(
            derivatives.subList(0, degree), interpolations.subList(0, degree), nodal, null);
  }

  @Override
  public Optional<FormSpace> formSpace() {
    return Optional.of(FormSpace.given(derivatives, interpolations));
  }

  @Override
  public Optional<SparseMatrix> mass() {
    return Optional.ofNullable(mass);
  }

  @Override
  public Nesting nesting() {
    return Nesting.NONE;
  }

  @Override
  public Optional<Nested> nested(boolean byGeneration) {
    return Optional.empty();
  }
}
