package org.cochain.internal.krylov;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.StopReason;

/**
 * The minimal residual method of Paige and Saunders, for a symmetric A and a positive definite B.
 * Lanczos vectors v, with z = B v and v'z = 1, satisfy A z_j = gamma_j v_(j-1) + delta_j v_j +
 * gamma_(j+1) v_(j+1). Rotations make that tridiagonal matrix triangular, which gives the
 * directions w.
 *
 * <p>The method minimises r'B r. It carries r itself along, at no further product, to stop on its
 * 2-norm.
 */
public final class Minres extends KrylovMethod {
  private final Vector work;
  private final Vector z;
  private Vector v;
  private Vector previousV;
  private Vector w;
  private Vector previousW;

  /** A column of the tridiagonal matrix, from two rows above the diagonal. */
  private final double[] column = new double[3];

  private final Rotation older = new Rotation();
  private final Rotation last = new Rotation();

  public Minres(LinearOperator matrix, LinearOperator original, LinearOperator preconditioner) {
    super(matrix, original, preconditioner);
    work = Vector.zeros(matrix.range());
    z = work.copy();
    v = work.copy();
    previousV = work.copy();
    w = work.copy();
    previousW = work.copy();
  }

  @Override
  StopReason iterate(Vector sum, Progress progress, LanczosMatrix lanczos) {
    previousV.setZero();
    w.setZero();
    previousW.setZero();
    v.set(r);
    preconditioner.apply(v, work);
    double squaredGamma = v.dot(work);
    double eta = Math.sqrt(squaredGamma);
    older.setIdentity();
    last.setIdentity();
    while (progress.goesOn()) {
      if (!(squaredGamma > 0 && Double.isFinite(squaredGamma))) {
        return Progress.unlessOverflowed(squaredGamma, StopReason.INDEFINITE_PRECONDITIONER);
      }
      double gamma = Math.sqrt(squaredGamma);
      column[0] = 0;
      column[1] = gamma;
      column[2] = advanceLanczos(gamma);
      squaredGamma = v.dot(work);
      // Where the Krylov space ends, rounding may leave a tiny negative number.
      double nextGamma = Math.sqrt(Math.abs(squaredGamma));
      older.apply(column, 0);
      last.apply(column, 1);
      double pivot = Math.hypot(column[2], nextGamma);
      if (!(pivot > 0)) {
        return Progress.unlessOverflowed(pivot, StopReason.STAGNATED);
      }
      older.set(last);
      last.setZeroing(column[2], nextGamma);
      // CG's residual would be this one over c. An indefinite matrix makes only every other c
      // small.
      if (MOST_GROWTH * Math.max(Math.abs(last.c()), Math.abs(older.c())) < 1) {
        return StopReason.STAGNATED;
      }
      advanceDirection(pivot);
      sum.add(last.c() * eta, w);
      r.combine(last.s() * last.s(), -last.c() * eta / pivot, v);
      eta *= -last.s();
      progress.stepDone(r.norm());
    }
    return progress.reason();
  }

  /**
   * Takes v and work = B v before they are divided by gamma, and leaves the next ones so. Returns
   * delta.
   */
  private double advanceLanczos(double gamma) {
    v.scale(1 / gamma);
    z.set(work);
    z.scale(1 / gamma);
    matrix.apply(z, work);
    Vector next = previousV;
    next.combine(-gamma, 1, work);
    double delta = next.dot(z);
    next.add(-delta, v);
    previousV = v;
    v = next;
    preconditioner.apply(v, work);
    return delta;
  }

  private void advanceDirection(double pivot) {
    Vector next = previousW;
    next.combine(-column[0] / pivot, -column[1] / pivot, w);
    next.add(1 / pivot, z);
    previousW = w;
    w = next;
  }
}
