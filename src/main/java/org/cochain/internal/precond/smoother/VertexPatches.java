package org.cochain.internal.precond.smoother;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.SemidefiniteCholesky;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.SystemMatrix;

/**
 * Additive Schwarz over the unknowns around each vertex (Arnold, Falk and Winther, Numer. Math. 85,
 * 2000). A patch holds the derivatives of the potentials at its vertex, so its exact solve treats
 * the kernel too. Patches cross ranks, and the result does not depend on the partition.
 */
public final class VertexPatches implements Preconditioner {
  private final Halo halo;
  private final Csr patches;
  private final SemidefiniteCholesky[] factors;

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
    SparseMatrix verticesOfUnknown =
        derivatives.stream()
            .map(d -> d.map((row, column, sign) -> 1))
            .reduce((lower, d) -> MatrixProducts.of(d, lower))
            .orElseThrow();
    SparseMatrix around = verticesOfUnknown.transpose();
    halo = around.columns();
    patches = around.local();
    factors = factorise(a, around);
    leftOver = Preconditioners.invert(a.sparse().diagonal());
    Arrays.setAll(leftOver, row -> verticesOfUnknown.local().length(row) == 0 ? leftOver[row] : 0);
    residual = new double[halo.size()];
    correction = new double[halo.size()];
    ghostTerms = new double[halo.size() - leftOver.length];
    local = new double[IntStream.range(0, patches.rows()).map(patches::length).max().orElse(0)];
  }

  private static SemidefiniteCholesky[] factorise(SystemMatrix a, SparseMatrix around) {
    Halo halo = around.columns();
    Csr patches = around.local();
    Numbering columns = Numbering.extending(a.sparse().columns());
    Csr rows = a.sparse().extendedRows(halo, columns);
    int[] asColumn =
        IntStream.range(0, halo.size()).map(i -> columns.localOf(halo.globalOf(i))).toArray();
    double[] noise = halo.extend(a.noise());
    int[] place = new int[columns.size()];
    Arrays.fill(place, Integer.MAX_VALUE);
    SemidefiniteCholesky[] factors = new SemidefiniteCholesky[patches.rows()];
    for (int patch = 0; patch < factors.length; patch++) {
      int[] members =
          Arrays.copyOfRange(patches.column(), patches.start()[patch], patches.start()[patch + 1]);
      double[][] lower = new double[members.length][];
      double[] patchNoise = new double[members.length];
      for (int i = 0; i < members.length; i++) {
        place[asColumn[members[i]]] = i;
        patchNoise[i] = noise[members[i]];
        lower[i] = new double[i + 1];
        for (int k = rows.start()[members[i]]; k < rows.start()[members[i] + 1]; k++) {
          if (place[rows.column()[k]] <= i) {
            lower[i][place[rows.column()[k]]] = rows.value()[k];
          }
        }
      }
      for (int member : members) {
        place[asColumn[member]] = Integer.MAX_VALUE;
      }
      factors[patch] = new SemidefiniteCholesky(lower, patchNoise);
    }
    return factors;
  }

  @Override
  public Layout range() {
    return halo.layout();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    int owned = leftOver.length;
    System.arraycopy(r.values(), 0, residual, 0, owned);
    halo.update(residual);
    Arrays.fill(correction, 0);
    for (int patch = 0; patch < factors.length; patch++) {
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
    int first = patches.start()[patch];
    for (int i = 0; i < patches.length(patch); i++) {
      local[i] = residual[patches.column()[first + i]];
    }
    factors[patch].solve(local);
    for (int i = 0; i < patches.length(patch); i++) {
      correction[patches.column()[first + i]] += local[i];
    }
  }

  @Override
  public Description describe() {
    return Description.of("vertex patches");
  }
}
