package org.cochain.internal.system;

import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;

/** A system whose matrix is stored. */
public interface AssembledSystem extends DiscreteSystem {
  @Override
  SparseMatrix matrix();

  @Override
  AssembledSystem withLoad(Vector load);

  @Override
  default StoredMatrix newOperator() {
    return StoredMatrix.assembled(matrix());
  }
}
