package org.cochain.internal.linalg.kernel;

import java.util.Arrays;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** A transfer with rows of any length. Its messages travel while it works on its own columns. */
final class ChunkTransfer implements Transfer {
  private final Layout full;
  private final Halo subspace;
  private final Chunks own;
  private final Chunks remote;
  private final double[] ghostTerms;

  ChunkTransfer(SparseMatrix p) {
    full = p.range();
    subspace = p.columns();
    own = Chunks.ofOwnedColumns(p);
    remote = Chunks.ofGhostColumns(p);
    ghostTerms = new double[subspace.size() - subspace.layout().localSize()];
  }

  @Override
  public Layout fullSpace() {
    return full;
  }

  @Override
  public Layout subspace() {
    return subspace.layout();
  }

  @Override
  public void prolongAdd(double scale, Vector x, Vector y) {
    subspace.startUpdate(x.values());
    own.multiplyAdd(scale, x.values(), y.values());
    remote.multiplyAdd(scale, subspace.finishUpdate(), y.values());
  }

  @Override
  public void restrictAdd(double scale, Vector x, Vector y) {
    Arrays.fill(ghostTerms, 0);
    remote.transposeMultiplyAdd(scale, x.values(), ghostTerms);
    subspace.startAccumulate(ghostTerms);
    own.transposeMultiplyAdd(scale, x.values(), y.values());
    subspace.finishAccumulate(y.values());
  }
}
