package org.cochain.internal.precond;

import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.tensor.KroneckerMatrix;

/** A matrix on a tensor grid for each component, as tensor splines give. All is collective. */
public interface TensorForm {
  /** The matrix multiplied out, as the factors of each term. */
  KroneckerMatrix terms();

  /** The exact inverse of each component's diagonal block. */
  Preconditioner inverseOfComponents();

  /** A bound on the spectrum of that inverse times the matrix. */
  int componentBound();

  LinearOperator inverseMass();

  /** The degree of the splines to the power of the dimension. */
  int degreeToDimension();
}
