package org.cochain.internal.precond;

import org.cochain.internal.linalg.Vector;

/**
 * A cheap approximate inverse S of a matrix A, for which I - S A contracts in the energy norm. As a
 * preconditioner it is the symmetric form: S, then S'.
 */
public interface Smoother extends Preconditioner {
  /** Collective. x = S b and r = b - A x, which together often cost no more than one product. */
  void presmooth(Vector b, Vector x, Vector r);

  /** Collective. x += S'(b - A x). */
  void postsmooth(Vector b, Vector x);
}
