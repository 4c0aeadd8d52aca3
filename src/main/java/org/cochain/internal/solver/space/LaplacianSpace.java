package org.cochain.internal.solver.space;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.auxiliary.FormSpace;

/**
 * Edges or faces under a whole Hodge Laplacian, which has no large kernel, and so needs other
 * methods.
 *
 * @param laplacian that matrix
 * @param stiffness its term alpha (du, dv)
 */
public record LaplacianSpace(DiscreteSpace forms, SparseMatrix laplacian, SparseMatrix stiffness)
    implements DiscreteSpace {
  @Override
  public List<SparseMatrix> derivatives() {
    return forms.derivatives();
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    return forms.ofDegree(degree);
  }

  @Override
  public Optional<FormSpace> formSpace() {
    return forms.formSpace();
  }

  @Override
  public Optional<SparseMatrix> mass() {
    return forms.mass();
  }

  @Override
  public Nesting nesting() {
    return forms.nesting();
  }

  @Override
  public Optional<Nested> nested(boolean byGeneration) {
    return forms.nested(byGeneration);
  }
}
