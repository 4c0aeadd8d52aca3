package org.cochain.internal.fem.spline;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.setup.NodalInterpolation;

/**
 * The auxiliary spaces of El Akri, Jbilou and Ratnani, Auxiliary splines space preconditioning for
 * B-splines finite elements. Fast diagonalisation solves each scalar problem.
 */
record SplineSplitting(SplineMatrix matrix) implements Splitting {
  @Override
  public int degree() {
    return matrix.space().degree();
  }

  @Override
  public List<Preconditioner> onFields() {
    SplineSpace space = matrix.space();
    SplineSpace scalars = space.ofDegree(0);
    // Without an essential side the stiffness alone is no norm.
    double mass =
        space.hasEssential() ? 0 : matrix.alpha() / Math.pow(space.box().bounds().longestSide(), 2);
    Preconditioner solver = scalars.inverseOfBlocks(matrix.alpha(), matrix.beta() + mass);
    List<Preconditioner> terms = new ArrayList<>();
    for (int axis = 0; axis < space.dimension(); axis++) {
      KroneckerMatrix pi = space.interpolationOf(scalars, axis);
      terms.add(
          Preconditioners.inRole(
              NodalInterpolation.role(axis),
              Preconditioners.inSubspace(Transfer.of(pi.dense(), pi.transpose().dense()), solver)));
    }
    return terms;
  }

  @Override
  public Optional<Preconditioner> onPotentials(Function<Splitting, Preconditioner> onEdges) {
    if (matrix.beta() == 0) {
      return Optional.empty();
    }
    SplineSpace lower = matrix.space().ofDegree(degree() - 1);
    KroneckerMatrix d = matrix.space().derivativeOf(lower);
    Transfer derivative = Transfer.of(d.banded(), d.transpose().banded());
    Preconditioner solver =
        degree() == 1
            ? lower.inverseOfBlocks(matrix.beta(), 0)
            : onEdges.apply(new SplineSplitting(new SplineMatrix(lower, matrix.beta(), 0)));
    return Optional.of(Preconditioners.inSubspace(derivative, solver));
  }
}
