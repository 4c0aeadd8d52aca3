package org.cochain.internal.precond;

import java.util.List;
import java.util.Optional;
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

  /** The preconditioners that this one applies. */
  default List<? extends Preconditioner> parts() {
    return List.of();
  }

  /**
   * Collective. A sentence on why B is not symmetric and positive semidefinite, if it is not. It
   * may take a few applications to find out.
   */
  default Optional<String> whyNotSpd() {
    for (Preconditioner part : parts()) {
      Optional<String> flaw = part.whyNotSpd();
      if (flaw.isPresent()) {
        return flaw;
      }
    }
    return Optional.empty();
  }

  /** A bound on the rank of B. */
  default long rankBound() {
    return range().globalSize();
  }

  /** Whether B inverts its matrix, so that a second step would gain nothing. */
  default boolean isExact() {
    return false;
  }

  Description describe();
}
