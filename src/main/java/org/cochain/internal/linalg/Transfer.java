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

  /** Collective. y += scale P x. */
  public void prolongAdd(double scale, Vector x, Vector y) {
    subspace.startUpdate(x.values());
    own.multiplyAdd(scale, x.values(), y.values());
    remote.multiplyAdd(scale, subspace.finishUpdate(), y.values());
  }

  /** Collective. y += scale P' x. */
  public void restrictAdd(double scale, Vector x, Vector y) {
    Arrays.fill(ghostTerms, 0);
    remote.transposeMultiplyAdd(scale, x.values(), ghostTerms);
    subspace.startAccumulate(ghostTerms);
    own.transposeMultiplyAdd(scale, x.values(), y.values());
    subspace.finishAccumulate(y.values());
  }
}
