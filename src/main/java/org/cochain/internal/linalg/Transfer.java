package org.cochain.internal.linalg;

import java.util.Arrays;

/** A matrix P from a subspace into a full space, stored for applying both P and P'. */
public final class Transfer {
  private final Layout full;
  private final Halo subspace;
  private final Chunks own;
  private final Chunks remote;
  private final double[] ghostTerms;

  public Transfer(SparseMatrix p) {
    full = p.range();
    subspace = p.columns();
    own = Chunks.ofOwnedColumns(p);
    remote = Chunks.ofGhostColumns(p);
    ghostTerms = new double[subspace.size() - subspace.layout().localSize()];
  }

  public Layout fullSpace() {
    return full;
  }

  public Layout subspace() {
    return subspace.layout();
  }

  /** Collective. y += P x. */
  public void prolongAdd(Vector x, Vector y) {
    subspace.startUpdate(x.values());
    own.multiplyAdd(1, x.values(), y.values());
    remote.multiplyAdd(1, subspace.finishUpdate(), y.values());
  }

  /** Collective. y = P' x. */
  public void restrict(Vector x, Vector y) {
    Arrays.fill(ghostTerms, 0);
    remote.transposeMultiplyAdd(1, x.values(), ghostTerms);
    subspace.startAccumulate(ghostTerms);
    y.setZero();
    own.transposeMultiplyAdd(1, x.values(), y.values());
    subspace.finishAccumulate(y.values());
  }
}
