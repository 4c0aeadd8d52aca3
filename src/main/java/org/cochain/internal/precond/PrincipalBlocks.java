package org.cochain.internal.precond;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.dense.SemidefiniteCholesky;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The dense blocks of a matrix on sets of its unknowns, which may overlap and may cross ranks. A
 * set is a row of another matrix, and its block is kept on that row's rank.
 */
public final class PrincipalBlocks {
  private final Halo halo;
  private final Csr sets;
  private final SemidefiniteCholesky[] factors;

  /** Collective. Factorises all blocks. */
  public PrincipalBlocks(StoredMatrix a, SparseMatrix members) {
    halo = members.columns();
    sets = members.local();
    Numbering columns = Numbering.extending(a.sparse().columns());
    Csr rows = a.sparse().extendedRows(halo, columns).joined();
    int[] asColumn = columns.localsOf(halo);
    double[] noise = halo.extend(a.noise());
    int[] place = new int[columns.size()];
    Arrays.fill(place, Integer.MAX_VALUE);
    factors = new SemidefiniteCholesky[sets.rows()];
    for (int block = 0; block < factors.length; block++) {
      double[][] lower = new double[size(block)][];
      double[] blockNoise = new double[lower.length];
      for (int i = 0; i < lower.length; i++) {
        int row = member(block, i);
        place[asColumn[row]] = i;
        blockNoise[i] = noise[row];
        lower[i] = new double[i + 1];
        for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
          if (place[rows.column()[k]] <= i) {
            lower[i][place[rows.column()[k]]] = rows.value()[k];
          }
        }
      }
      for (int i = 0; i < lower.length; i++) {
        place[asColumn[member(block, i)]] = Integer.MAX_VALUE;
      }
      factors[block] = new SemidefiniteCholesky(lower, blockNoise);
    }
  }

  /** It numbers the members. */
  public Halo halo() {
    return halo;
  }

  /** The number of blocks on this rank. */
  public int count() {
    return sets.rows();
  }

  public int size(int block) {
    return sets.length(block);
  }

  public int largestSize() {
    return IntStream.range(0, count()).map(this::size).max().orElse(0);
  }

  public int member(int block, int place) {
    return sets.column()[sets.start()[block] + place];
  }

  /** Replaces a right-hand side, in the order of the members, by the solution. */
  public void solve(int block, double[] x) {
    factors[block].solve(x);
  }

  /**
   * Collective. For sets that do not overlap, an R with the same blocks, for which R R' inverts
   * them.
   */
  public SparseMatrix inverseRoot() {
    MatrixBuilder root = new MatrixBuilder(halo.layout(), halo.layout(), sets.entries());
    for (int block = 0; block < count(); block++) {
      for (int j = 0; j < size(block); j++) {
        double[] column = factors[block].inverseRoot(j);
        for (int i = 0; i < column.length; i++) {
          if (column[i] != 0) {
            root.add(halo.globalOf(member(block, i)), halo.globalOf(member(block, j)), column[i]);
          }
        }
      }
    }
    return root.build();
  }
}
