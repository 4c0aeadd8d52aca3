package org.cochain.internal.solver.spec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.fem.spline.SplineSpace;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Transfer;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.auxiliary.NodalInterpolation;
import org.cochain.internal.precond.auxiliary.Splitting;

/**
 * The auxiliary spaces of El Akri, Jbilou and Ratnani, Auxiliary splines space preconditioning for
 * B-splines finite elements. Fast diagonalisation solves each scalar problem.
 *
 * @param onOwn builds the smoother
 * @param onEdges builds that of the potentials of faces
 */
public record SplineSplitting(
    SplineMatrix matrix,
    Function<SplineMatrix, Smoother> onOwn,
    Function<SplineMatrix, Smoother> onEdges)
    implements Splitting {
  @Override
  public int degree() {
    return matrix.space().degree();
  }

  @Override
  public Layout layout() {
    return matrix.range();
  }

  @Override
  public Smoother smoother() {
    return onOwn.apply(matrix);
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
  public Optional<Potentials> potentials() {
    if (matrix.beta() == 0) {
      return Optional.empty();
    }
    SplineSpace lower = matrix.space().ofDegree(degree() - 1);
    KroneckerMatrix d = matrix.space().derivativeOf(lower);
    Transfer derivative = Transfer.of(d.banded(), d.transpose().banded());
    return Optional.of(
        degree() == 1
            ? new Nodal(derivative, lower.inverseOfBlocks(matrix.beta(), 0))
            : new Edges(
                derivative,
                new SplineSplitting(new SplineMatrix(lower, matrix.beta(), 0), onEdges, onEdges)));
  }
}
