package org.cochain.internal.solver.space;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.cochain.internal.precond.auxiliary.NodalMatrices;

/**
 * A space of virtual elements. It has no coarser ones.
 *
 * @param nodal assembles the nodal matrices of Hiptmair-Xu
 * @param shortEdges the gradient along the short edges of thin cells, if there are any
 */
public record VirtualComplex(
    DiscreteSpace plain, Supplier<NodalMatrices> nodal, Optional<SparseMatrix> shortEdges)
    implements DiscreteSpace {
  @Override
  public List<SparseMatrix> derivatives() {
    return plain.derivatives();
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    return degree == degree()
        ? this
        : degree == 0
            ? new VirtualComplex(plain.ofDegree(0), nodal, shortEdges)
            : plain.ofDegree(degree);
  }

  @Override
  public Optional<FormSpace> formSpace() {
    return plain.formSpace();
  }

  @Override
  public Optional<SparseMatrix> mass() {
    return plain.mass();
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
