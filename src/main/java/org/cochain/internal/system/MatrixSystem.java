package org.cochain.internal.system;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.system.check.SystemChecks;

/**
 * A system that another code assembled, with the matrices that lead into its space.
 *
 * @param derivatives none for vertex unknowns, G for edge unknowns, and G then C for face unknowns
 * @param names what messages call the inputs
 * @param space makes the space anew, for each set-up
 */
public record MatrixSystem(
    SparseMatrix matrix,
    List<Vector> loads,
    List<SparseMatrix> derivatives,
    List<Vector> geometry,
    SystemChecks.Names names,
    Supplier<DiscreteSpace> space)
    implements AssembledSystem {
  @Override
  public List<Integer> degrees() {
    return List.of(derivatives.size());
  }

  @Override
  public MatrixSystem withLoad(Vector load) {
    return new MatrixSystem(matrix, List.of(load), derivatives, geometry, names, space);
  }

  @Override
  public MatrixSystem withMatrix(SparseMatrix other) {
    return new MatrixSystem(other, loads, derivatives, geometry, names, space);
  }

  @Override
  public StoredMatrix newOperator() {
    return StoredMatrix.of(matrix);
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    return List.of(space.get());
  }

  @Override
  public Optional<SystemChecks> checks() {
    return Optional.of(
        new SystemChecks(matrix, derivatives, geometry, names, space.get().isLowestOrder()));
  }

  @Override
  public String place(int row) {
    return names.matrix().row(layout().first() + row);
  }

  @Override
  public boolean hasUserNumbering() {
    return true;
  }
}
