package org.cochain.internal.precond;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The subspaces on which Hiptmair-Xu corrects for one matrix, however that is stored. Their solvers
 * are built when asked for, collectively.
 */
public interface Splitting {
  /** 1 for edges and 2 for faces; 0 for nodal unknowns, which have no such subspaces. */
  int degree();

  SystemOperator matrix();

  /** The terms of Pi B_nodal Pi'. */
  List<Preconditioner> onFields();

  /**
   * The term D B_potential D', unless it would contribute nothing.
   *
   * @param onEdges builds B_potential for faces, from the splitting of D'AD
   */
  Optional<Preconditioner> onPotentials(Function<Splitting, Preconditioner> onEdges);
}
