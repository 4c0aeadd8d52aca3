package org.cochain.internal.solver;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.spec.Target;

/** A system whose matrix is stored. */
public sealed interface AssembledSystem extends DiscreteSystem
    permits DeRhamSystem, BlockSystem, ReducedSystem, VirtualSystem {
  SparseMatrix matrix();

  @Override
  AssembledSystem withLoad(Vector load);

  /** Nothing for a system that was read as matrices, or that is on polytopes. */
  Optional<DistributedMesh> mesh();

  /** Where one of this rank's unknowns is, for a message. */
  String place(int row);

  /** The form degree of each field. */
  List<Integer> degrees();

  /** Whether A is positive semidefinite, so that CG applies. */
  boolean isDefinite();

  /** Collective. The space of each field, with nothing worked out yet. */
  List<DiscreteSpace> newSpaces();

  /** What to precondition, given the spaces. */
  Target target(List<DiscreteSpace> spaces, Target.Setup setup);

  /**
   * Collective. Moves a solution to the one that is meant, where the problem singles one out of
   * many.
   */
  default void fixGauge(Vector solution) {}

  @Override
  default Layout layout() {
    return matrix().range();
  }

  @Override
  default AssembledSystem assembled(String purpose) {
    return this;
  }
}
