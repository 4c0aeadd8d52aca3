package org.cochain.internal.system;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Stretch;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.system.check.SystemChecks;

/**
 * A symmetric system A x = b, with one or more right-hand sides, whether or not A is stored. Each
 * discretisation has its own kind, and the solver knows them by this interface alone.
 */
public interface DiscreteSystem extends SolutionFields {
  /** A. Two systems have the same matrix if this is the same object. */
  LinearOperator matrix();

  List<Vector> loads();

  /** The same system with one other right-hand side. */
  DiscreteSystem withLoad(Vector load);

  /** The same system with another matrix in its one space. */
  default AssembledSystem withMatrix(SparseMatrix other) {
    throw new BadInputException("only a stored system of one field can take another matrix");
  }

  /** A as methods take it. It keeps what they derive from it, so each solver makes its own. */
  SystemOperator newOperator();

  /** Collective. The space of each field, with nothing worked out yet. */
  List<DiscreteSpace> newSpaces();

  /** What to precondition, given the operator and the spaces. */
  default SetupContext context(
      SystemOperator a, List<DiscreteSpace> spaces, SetupContext.Setup setup) {
    return SetupContext.of(a, spaces.get(0), setup);
  }

  /** The form degree of each field. */
  default List<Integer> degrees() {
    return elementSpaces().values().stream().map(FiniteElementSpace::degree).toList();
  }

  /** What must be equal, beside the layout, between systems that share a solver. */
  default List<?> signature() {
    return degrees();
  }

  /** The derivatives that lead from the vertices into the space of a system of one field. */
  default List<SparseMatrix> derivatives() {
    return List.of();
  }

  /** For each axis, the vertices' coordinates or the edges' vectors, if they are known. */
  default List<Vector> geometry() {
    return List.of();
  }

  /** Whether A is positive semidefinite, so that CG applies. */
  default boolean isDefinite() {
    return true;
  }

  /** Whether a preconditioner that is not symmetric gets GMRES unasked, or is refused. */
  default boolean fallsBackOnGmres() {
    return false;
  }

  /** The tests of its matrices, which it needs as far as they were not built right here. */
  default Optional<SystemChecks> checks() {
    return Optional.empty();
  }

  /** Collective. Remarks on what may slow the solve. */
  default List<String> warnings() {
    return mesh().flatMap(mesh -> Stretch.of(mesh.piece()).warning()).stream().toList();
  }

  /** Where one of this rank's unknowns is, for a message. */
  String place(int row);

  /**
   * Collective. Moves a solution to the one that is meant, where the problem singles one out of
   * many.
   */
  default void fixGauge(Vector solution) {}

  /** That of its finite elements. */
  default Optional<DistributedMesh> mesh() {
    return elementSpaces().values().stream().findFirst().map(FiniteElementSpace::mesh);
  }

  /** The first right-hand side. */
  default Vector rhs() {
    return loads().get(0);
  }

  default Layout layout() {
    return matrix().range();
  }

  default Communicator communicator() {
    return layout().communicator();
  }

  default long unknowns() {
    return layout().globalSize();
  }
}
