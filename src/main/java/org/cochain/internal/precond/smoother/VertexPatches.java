package org.cochain.internal.precond.smoother;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.SystemMatrix;

/**
 * Additive Schwarz over the unknowns around each vertex (Arnold, Falk and Winther, Numer. Math. 85,
 * 2000). A patch holds the derivatives of the potentials at its vertex, so its exact solve treats
 * the kernel too. Patches cross ranks, and the result does not depend on the partition.
 */
public final class VertexPatches implements Preconditioner {
  private final PrincipalBlocks patches;

  /** Jacobi for the unknowns inside a cell, which no patch holds. */
  private final double[] leftOver;

  private final double[] residual;
  private final double[] correction;
  private final double[] ghostTerms;
  private final double[] local;

  /**
   * Collective. Takes the derivatives that lead from the vertices to the unknowns; at least one.
   */
  public VertexPatches(SystemMatrix a, List<SparseMatrix> derivatives) {
    SparseMatrix vertices = verticesOfUnknowns(derivatives);
    patches = new PrincipalBlocks(a, vertices.transpose());
    leftOver = Preconditioners.invert(a.sparse().diagonal());
    Arrays.setAll(leftOver, row -> vertices.local().length(row) == 0 ? leftOver[row] : 0);
    residual = new double[patches.halo().size()];
    correction = new double[residual.length];
    ghostTerms = new double[residual.length - leftOver.length];
    local = new double[patches.largestSize()];
  }

  /** Collective. */
  static SparseMatrix verticesOfUnknowns(List<SparseMatrix> derivatives) {
    return derivatives.stream()
        .map(d -> d.map((row, column, sign) -> 1))
        .reduce((lower, d) -> MatrixProducts.of(d, lower))
        .orElseThrow();
  }

  @Override
  public Layout range() {
    return patches.halo().layout();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    Halo halo = patches.halo();
    int owned = leftOver.length;
    System.arraycopy(r.values(), 0, residual, 0, owned);
    halo.update(residual);
    Arrays.fill(correction, 0);
    for (int patch = 0; patch < patches.count(); patch++) {
      solve(patch);
    }
    System.arraycopy(correction, owned, ghostTerms, 0, ghostTerms.length);
    halo.startAccumulate(ghostTerms);
    for (int i = 0; i < owned; i++) {
      x.values()[i] += correction[i] + leftOver[i] * residual[i];
    }
    halo.finishAccumulate(x.values());
  }

  private void solve(int patch) {
    for (int i = 0; i < patches.size(patch); i++) {
      local[i] = residual[patches.member(patch, i)];
    }
    patches.solve(patch, local);
    for (int i = 0; i < patches.size(patch); i++) {
      correction[patches.member(patch, i)] += local[i];
    }
  }

  @Override
  public Description describe() {
    return Description.of("vertex patches");
  }
}
