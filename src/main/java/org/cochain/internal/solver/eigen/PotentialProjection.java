package org.cochain.internal.solver.eigen;

import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Transfer;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.internal.solver.spec.Target;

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
      SystemMatrix mass,
      SparseMatrix derivative,
      DiscreteSpace potentials,
      PreconditionerChoice choice) {
    this.mass = mass.packed();
    this.derivative = Transfer.of(derivative);
    SystemMatrix free = mass.galerkin(derivative);
    SystemMatrix laplacian = free.withEssentialRows(row -> free.sparse().diagonal()[row] == 0);
    preconditioner = choice.build(new Target(laplacian, potentials, null, Target.Setup.once()));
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
