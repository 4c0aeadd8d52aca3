package org.cochain.internal.linalg.kernel;

import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** A matrix P from a subspace into a full space, stored for applying both P and P'. */
public sealed interface Transfer permits ChunkTransfer, PairTransfer, OperatorTransfer {
  /** For a matrix that is known by its products and those of its transpose. */
  static Transfer of(LinearOperator p, LinearOperator transpose) {
    return new OperatorTransfer(p, transpose);
  }

  static Transfer of(SparseMatrix p) {
    return PairTransfer.fits(p.local()) ? new PairTransfer(p) : new ChunkTransfer(p);
  }

  Layout fullSpace();

  Layout subspace();

  /** Collective. y += scale P x. */
  void prolongAdd(double scale, Vector x, Vector y);

  /** Collective. y += scale P' x. */
  void restrictAdd(double scale, Vector x, Vector y);
}
