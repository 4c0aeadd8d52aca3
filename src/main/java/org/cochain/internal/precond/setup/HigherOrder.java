package org.cochain.internal.precond.setup;

import org.cochain.internal.linalg.sparse.SparseMatrix;

/** What p-multigrid and the smoothers on stars ask of a space above the lowest order. */
public interface HigherOrder {
  /** A space of a lower order, with its inclusion in this one. */
  record Subspace(DiscreteSpace space, SparseMatrix prolongation) {}

  /**
   * The sets of unknowns on which a smoother solves exactly.
   *
   * @param interiors a row for each cell, with the unknowns inside it
   * @param stars a row for each vertex or edge, with the unknowns around it
   * @param centres what the stars lie around, for the solver tree
   * @param holdKernel whether the derivative of each potential lies in one star. If not, the
   *     potentials need a smoother of their own
   */
  record Patches(SparseMatrix interiors, SparseMatrix stars, String centres, boolean holdKernel) {}

  int order();

  /** Whether no unknown is shared between cells. */
  boolean isDiscontinuous();

  /** Collective. The space of the first kind with a lower order. */
  Subspace ofOrder(int order);

  /** Collective. */
  Patches patches();
}
