package org.cochain.internal.solve.eigen;

import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * x - D (D'M D)^-1 D'M x: the part of x that is orthogonal in M to the derivatives of potentials.
 */
public final class PotentialProjection {
  /** What is left of a vector that lost all but this share holds as much error as signal. */
  private static final double CANCELLED = 1e-2;

  private static final StoppingRule CLOSELY = new StoppingRule(1e-6, 200);

  private final LinearOperator mass;
  private final Transfer derivative;
  private final Preconditioner preconditioner;
  private final KrylovMethod cg;
  private final Vector weighted;
  private final Vector load;
  private final Vector potential;

  /** Collective. Takes the space of the potentials; an empty column of D is an essential one. */
  public PotentialProjection(
      StoredMatrix mass, SparseMatrix derivative, DiscreteSpace potentials, Recipe choice) {
    this.mass = mass.packed();
    this.derivative = Transfer.of(derivative);
    StoredMatrix laplacian = mass.galerkin(derivative).fixingEmptyRows();
    preconditioner = choice.build(SetupContext.of(laplacian, potentials));
    cg = new ConjugateGradient(laplacian.packed(), laplacian.packed(), preconditioner);
    weighted = Vector.zeros(derivative.range());
    load = Vector.zeros(derivative.domain());
    potential = Vector.zeros(derivative.domain());
  }

  /** Collective. Projects x in place, by one solve. */
  public KrylovResult project(Vector x, StoppingRule rule) {
    mass.apply(x, weighted);
    load.setZero();
    derivative.restrictAdd(1, weighted, load);
    potential.setZero();
    KrylovResult result = cg.solve(load, potential, rule, (step, residual) -> {});
    derivative.prolongAdd(-1, potential, x);
    return result;
  }

  /** Collective. As {@link #project}, to within 1e-6 of what is left, which may be zero. */
  void projectClosely(Vector x) {
    for (int pass = 0; pass < 3; pass++) {
      double before = x.largest();
      project(x, CLOSELY);
      if (x.largest() >= CANCELLED * before) {
        return;
      }
    }
    x.setZero();
  }

  public Description describe() {
    return preconditioner.describe();
  }
}
