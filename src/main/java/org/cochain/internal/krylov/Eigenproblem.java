package org.cochain.internal.krylov;

import java.util.function.Consumer;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.jspecify.annotations.Nullable;

/**
 * A x = lambda M x, for a positive semidefinite A and a positive definite M.
 *
 * @param constraint moves a vector, in place, to within 1e-6 of an invariant subspace to search in
 */
public record Eigenproblem(
    LinearOperator matrix,
    LinearOperator mass,
    LinearOperator preconditioner,
    @Nullable Consumer<Vector> constraint,
    Scales scales) {
  /**
   * What residuals are measured by.
   *
   * @param weights the inverse of M's diagonal, and zero for unknowns that stay zero
   * @param noise the rounding error in each row of A x, for an entry of x that is 1
   * @param least a residual is relative to its eigenvalue, or to this if it is larger
   */
  public record Scales(double[] weights, double[] noise, double least) {}
}
