package org.cochain.internal.precond.smoother;

import java.util.Arrays;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.PrincipalBlocks;

/** The sum of the exact solves on sets of unknowns. It does not depend on the partition. */
public final class AdditiveSchwarz implements Preconditioner {
  private final PrincipalBlocks blocks;
  private final String name;
  private final double[] residual;
  private final double[] correction;
  private final double[] ghostTerms;
  private final double[] local;

  public AdditiveSchwarz(PrincipalBlocks blocks, String name) {
    this.blocks = blocks;
    this.name = name;
    residual = new double[blocks.halo().size()];
    correction = new double[residual.length];
    ghostTerms = new double[residual.length - blocks.halo().layout().localSize()];
    local = new double[blocks.largestSize()];
  }

  @Override
  public Layout range() {
    return blocks.halo().layout();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    Halo halo = blocks.halo();
    int owned = range().localSize();
    System.arraycopy(r.values(), 0, residual, 0, owned);
    halo.update(residual);
    Arrays.fill(correction, 0);
    for (int block = 0; block < blocks.count(); block++) {
      solve(block);
    }
    System.arraycopy(correction, owned, ghostTerms, 0, ghostTerms.length);
    halo.startAccumulate(ghostTerms);
    DenseRows.add(1, correction, x.values());
    halo.finishAccumulate(x.values());
  }

  private void solve(int block) {
    for (int i = 0; i < blocks.size(block); i++) {
      local[i] = residual[blocks.member(block, i)];
    }
    blocks.solve(block, local);
    for (int i = 0; i < blocks.size(block); i++) {
      correction[blocks.member(block, i)] += local[i];
    }
  }

  @Override
  public Description describe() {
    return Description.of(name);
  }
}
