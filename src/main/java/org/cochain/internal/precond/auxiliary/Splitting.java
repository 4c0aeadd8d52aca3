package org.cochain.internal.precond.auxiliary;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Transfer;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;

/**
 * What {@link HiptmairXu} is made of for one matrix, however that is stored. The parts are built
 * when asked for, collectively.
 */
public interface Splitting {
  /** The space whose derivatives span the kernel of the stiffness term. */
  sealed interface Potentials {
    Transfer derivative();
  }

  /** Those of edges, with an approximate inverse of D'AD. */
  record Nodal(Transfer derivative, Preconditioner solver) implements Potentials {}

  /** Those of faces, with the splitting of D'AD. */
  record Edges(Transfer derivative, Splitting splitting) implements Potentials {}

  /** 1 for edges and 2 for faces. */
  int degree();

  Layout layout();

  LinearOperator matrix();

  Smoother smoother();

  /** The terms of Pi B_nodal Pi'. */
  List<Preconditioner> onFields();

  /** Nothing where they would contribute nothing. */
  Optional<Potentials> potentials();
}
