package org.cochain.internal.precond.smoother;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.cochain.internal.index.Halo;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * ILU(0) of a symmetric matrix, as L D L' with a unit triangle L in the pattern of A. It crosses
 * rank boundaries: the inner rows of all ranks come first, and then neighbours take turns. If a
 * pivot breaks down, the diagonal is enlarged until none does (Manteuffel, Math. Comp. 34, 1980).
 */
public final class IncompleteCholesky extends Overwriting {
  /** Nothing bounds the spectrum of these factors times A, so as smoothers they are damped. */
  private interface Damped extends Recipe {
    @Override
    default Smoother smoother(SetupContext context) {
      return Chebyshev.damped(context.operator(), build(context));
    }
  }

  /** The factors themselves. */
  public record Settings() implements Damped {
    @Override
    public Preconditioner build(SetupContext context) {
      return of(context.matrix());
    }
  }

  /** Their {@link #approximateInverse}. */
  public record Sait(double threshold, int steps) implements Damped {
    @Override
    public Preconditioner build(SetupContext context) {
      return of(context.matrix()).approximateInverse(threshold, steps);
    }
  }

  /** A pivot below this share of its diagonal entry makes the triangular solves unstable. */
  private static final double LEAST_PIVOT = 1e-3;

  private static final double FIRST_SHIFT = 0.01;

  private final Halo halo;
  private final int[][] phases;
  private final double[] phaseOf;

  /** L without its diagonal. Each row is in the order of elimination. */
  private final Csr lower;

  private final double[] inversePivot;
  private final double[] work;
  private final double[] ghostTerms;
  private final double shift;

  private IncompleteCholesky(SparseMatrix a) {
    super(a.range());
    halo = a.columns();
    phases = RankTurns.ofRows(List.of(a));
    phaseOf = new double[halo.size()];
    for (int phase = 0; phase < phases.length; phase++) {
      for (int row : phases[phase]) {
        phaseOf[row] = phase;
      }
    }
    halo.update(phaseOf);
    inversePivot = new double[halo.size()];
    work = new double[halo.size()];
    ghostTerms = new double[halo.size() - range().localSize()];
    double tried = 0;
    Csr factors = triangle(a.local());
    while (!factorise(factors, a.diagonal(), tried)) {
      tried = Math.max(FIRST_SHIFT, 2 * tried);
      factors = triangle(a.local());
    }
    lower = factors;
    shift = tried;
  }

  /** Collective. */
  public static IncompleteCholesky of(StoredMatrix a) {
    return new IncompleteCholesky(a.sparse());
  }

  private int compare(int i, int j) {
    return phaseOf[i] != phaseOf[j]
        ? Double.compare(phaseOf[i], phaseOf[j])
        : Integer.compare(i, j);
  }

  private Csr triangle(Csr a) {
    CsrBuilder triangle = new CsrBuilder(a.rows(), a.entries() / 2);
    IntArrayList earlier = new IntArrayList();
    for (int row = 0; row < a.rows(); row++) {
      earlier.clear();
      for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
        if (compare(a.column()[k], row) < 0) {
          earlier.add(k);
        }
      }
      earlier.unstableSort((int k, int l) -> compare(a.column()[k], a.column()[l]));
      earlier.forEach((int k) -> triangle.add(a.column()[k], a.value()[k]));
      triangle.endRow();
    }
    return triangle.build();
  }

  /** Overwrites the triangle of A by L, and says whether every pivot held. */
  private boolean factorise(Csr l, double[] diagonal, double enlargement) {
    Csr ghostRows = new Csr(new int[ghostTerms.length + 1], new int[0], new double[0]);
    for (int[] phase : phases) {
      boolean hasFailed = false;
      for (int k = 0; k < phase.length && !hasFailed; k++) {
        int row = phase[k];
        double size = (1 + enlargement) * Math.abs(diagonal[row]);
        double pivot = size - eliminate(l, row, ghostRows);
        hasFailed = size > 0 && pivot <= LEAST_PIVOT * size;
        inversePivot[row] = size > 0 ? 1 / pivot : 0;
      }
      if (range().communicator().any(hasFailed)) {
        return false;
      }
      halo.update(inversePivot);
      ghostRows = new SparseMatrix(range(), halo, l).ghostRows();
    }
    return true;
  }

  /** Returns what the row's pivot loses. Meanwhile the work array holds that row of L D. */
  private double eliminate(Csr l, int row, Csr ghostRows) {
    double loss = 0;
    for (int k = l.start()[row]; k < l.start()[row + 1]; k++) {
      int j = l.column()[k];
      work[j] = l.value()[k] - (j < l.rows() ? l.dot(j, work) : ghostRows.dot(j - l.rows(), work));
      l.value()[k] = work[j] * inversePivot[j];
      loss += work[j] * l.value()[k];
    }
    for (int k = l.start()[row]; k < l.start()[row + 1]; k++) {
      work[l.column()[k]] = 0;
    }
    return loss;
  }

  @Override
  public void apply(Vector r, Vector x) {
    int owned = lower.rows();
    System.arraycopy(r.values(), 0, work, 0, owned);
    for (int[] phase : phases) {
      for (int row : phase) {
        work[row] -= lower.dot(row, work);
      }
      halo.update(work);
    }
    for (int row = 0; row < owned; row++) {
      work[row] *= inversePivot[row];
    }
    for (int phase = phases.length - 1; phase >= 0; phase--) {
      Arrays.fill(work, owned, work.length, 0);
      for (int k = phases[phase].length - 1; k >= 0; k--) {
        lower.addRow(phases[phase][k], -work[phases[phase][k]], work);
      }
      System.arraycopy(work, owned, ghostTerms, 0, ghostTerms.length);
      halo.startAccumulate(ghostTerms);
      halo.finishAccumulate(work);
    }
    System.arraycopy(work, 0, x.values(), 0, owned);
  }

  /**
   * Collective. SAIT: Z' D^-1 Z, where Z is so many Jacobi steps towards the inverse of L, each
   * without its small entries (Lu, Algorithm 3). It is applied by products alone. Entries are sized
   * as if D were the identity, so that the units of the unknowns do not matter.
   */
  public Preconditioner approximateInverse(double threshold, int steps) {
    SparseMatrix strict = new SparseMatrix(range(), halo, lower);
    SparseMatrix identity = Matrices.diagonal(Vector.of(range(), i -> 1));
    double[] pivots = Arrays.copyOf(inversePivot, lower.rows());
    SparseMatrix z = identity;
    for (int step = 0; step < steps; step++) {
      SparseMatrix product = MatrixProducts.of(z, strict);
      double[] inverse = product.columns().extend(pivots);
      SparseMatrix kept =
          product.mapAndDropZeros(
              (row, column, value) ->
                  value * value * inverse[row] >= threshold * threshold * inverse[column]
                      ? -value
                      : 0);
      z = Matrices.sum(List.of(identity, kept));
    }
    String name =
        String.format(
            Locale.ROOT, "SAIT(%s, %d) with %,d entries", threshold, steps, z.countEntries());
    return Preconditioners.inSubspace(
        z.transpose(), Preconditioners.diagonal(range(), pivots, name));
  }

  @Override
  public Description describe() {
    return Description.of(
        shift == 0
            ? "ILU(0)"
            : String.format(Locale.ROOT, "ILU(0), diagonal enlarged by %.0f%%", 100 * shift));
  }
}
