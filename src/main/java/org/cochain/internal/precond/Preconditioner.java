package org.cochain.internal.precond;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/** An approximate inverse B, built once and then a fixed linear map. */
public interface Preconditioner extends LinearOperator {
  /** Collective. x += B r, where r and x are different vectors. */
  void addTo(Vector r, Vector x);

  @Override
  default void apply(Vector r, Vector x) {
    x.setZero();
    addTo(r, x);
  }

  /** Whether B = B', which CG needs. */
  boolean isSymmetric();

  Description describe();
}
