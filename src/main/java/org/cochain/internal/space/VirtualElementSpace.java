package org.cochain.internal.space;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.fem.virtual.VirtualForm;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.NodalMatrices;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.SmootherRecipe;

/**
 * A space of virtual elements. It has no coarser ones.
 *
 * @param incidences supplies the derivatives and the geometry
 * @param form that of the matrix, for the space that it is posed in
 */
public record VirtualElementSpace(
    DiscreteSpace incidences, Optional<VirtualForm> form, Optional<SparseMatrix> shortEdges)
    implements DiscreteSpace {
  /** From this mean length of the rows, as in cells with many faces, a higher degree pays. */
  private static final int LONG_ROW = 40;

  private static final SmootherRecipe SMOOTHER =
      context -> {
        boolean hasLongRows =
            context.matrix().sparse().countEntries() > LONG_ROW * context.layout().globalSize();
        return new Chebyshev.Settings(hasLongRows ? 4 : 2).smoother(context);
      };

  @Override
  public List<SparseMatrix> derivatives() {
    return incidences.derivatives();
  }

  @Override
  public DiscreteSpace ofDegree(int degree) {
    return degree == degree()
        ? this
        : new VirtualElementSpace(incidences.ofDegree(degree), Optional.empty(), shortEdges);
  }

  @Override
  public Optional<FormSpace> formSpace() {
    return incidences.formSpace();
  }

  @Override
  public Optional<NodalMatrices> nodalMatrices() {
    return form.map(VirtualForm::nodal);
  }

  /** Gauss-Seidel is damped so much at rank boundaries here that counts would rise by half. */
  @Override
  public Optional<Recipe> defaultSmoother() {
    return Optional.of(SMOOTHER);
  }

  /**
   * AMG does better on a regular pattern of cells if one rank coarsens it than if several do. With
   * a second cycle the outer count no longer shows the difference.
   */
  @Override
  public boolean needsTwoNodalCycles() {
    return true;
  }
}
