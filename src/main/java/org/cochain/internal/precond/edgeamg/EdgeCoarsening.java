package org.cochain.internal.precond.edgeamg;

import java.util.Optional;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.SystemMatrix;

/** A way from an edge space to a coarser one whose gradients are prolonged to gradients. */
@FunctionalInterface
public interface EdgeCoarsening {
  /**
   * The coarser space.
   *
   * @param gradient its discrete gradient
   * @param next the way on from it
   */
  record Step(SparseMatrix prolongation, SparseMatrix gradient, EdgeCoarsening next) {}

  /** Collective. Nothing if the space is to be the coarsest. */
  Optional<Step> coarsen(SystemMatrix a, SparseMatrix gradient);
}
