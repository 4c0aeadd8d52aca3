package org.cochain.internal.precond.multilevel.edge;

import java.util.Optional;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;

/** A way from an edge space to a coarser one whose gradients are prolonged to gradients. */
@FunctionalInterface
public interface EdgeCoarsening {
  /**
   * The coarser space.
   *
   * @param gradient its discrete gradient
   * @param next the coarsening that continues from it
   */
  record Step(SparseMatrix prolongation, SparseMatrix gradient, EdgeCoarsening next) {}

  /** Collective. Nothing if the space is to be the coarsest. */
  Optional<Step> coarsen(StoredMatrix a, SparseMatrix gradient);
}
