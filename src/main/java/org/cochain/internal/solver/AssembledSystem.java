package org.cochain.internal.solver;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.spec.Target;

/** A symmetric system A x = b, with one or more right-hand sides. */
public sealed interface AssembledSystem permits DeRhamSystem, BlockSystem, ReducedSystem {
  SparseMatrix matrix();

  List<Vector> loads();

  /** The same system with one other right-hand side. */
  AssembledSystem withLoad(Vector load);

  /** Nothing for a system that was read as matrices. */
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

  /** S v, where A is stored as S A S and b as S b, so that x is S times the stored solution. */
  default Vector scaled(Vector v) {
    return v;
  }

  /**
   * Collective. Moves a solution to the one that is meant, where the problem singles one out of
   * many.
   */
  default void fixGauge(Vector solution) {}

  /** The first right-hand side. */
  default Vector rhs() {
    return loads().get(0);
  }

  default Communicator communicator() {
    return matrix().range().communicator();
  }

  default long unknowns() {
    return matrix().range().globalSize();
  }
}
