package org.cochain.internal.precond.smoother;

import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.SymmetricMatrix;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * l1 Gauss-Seidel: Gauss-Seidel within each rank and Jacobi between ranks, with the diagonal
 * enlarged where the couplings to other ranks could make it diverge (Baker, Falgout, Kolev and
 * Yang, SIAM J. Sci. Comput. 33, 2011). With A = L + D + L' + R and that excess E, S = (D + E +
 * L)^-1.
 */
public final class GaussSeidel extends Overwriting implements Smoother {
  /**
   * Sweeps forward before a correction and backward after it.
   *
   * @param extra the symmetric sweeps that follow on the rows where a point smoother is weak
   */
  public record Settings(int sweeps, int extra) implements SmootherRecipe {
    public Settings(int sweeps) {
      this(sweeps, 0);
    }

    @Override
    public Smoother smoother(SetupContext context) {
      Smoother everywhere =
          context
              .operator()
              .gaussSeidel(sweeps)
              .orElseGet(() -> Sequence.repeated(new GaussSeidel(context.matrix()), sweeps));
      return extra == 0
          ? everywhere
          : new BoundarySweeps(context.matrix(), everywhere, new Settings(extra));
    }
  }

  /**
   * One sweep, or two where most rows lie at rank boundaries, so that one is little better than
   * Jacobi.
   */
  public record ForPartition() implements SmootherRecipe {
    @Override
    public Smoother smoother(SetupContext context) {
      SparseMatrix a = context.matrix().sparse();
      long atBoundaries = a.range().communicator().sum(a.boundaryRows().length);
      long coupled = a.range().communicator().sum(a.local().countRowsLongerThan(1));
      return new Settings(3 * atBoundaries > 2 * coupled ? 2 : 1).smoother(context);
    }
  }

  private final SymmetricMatrix a;
  private final int[] boundary;

  /** The entries of E in the boundary rows; elsewhere they are zero. */
  private final double[] excess;

  private final double[] inverse;
  private final Vector work;

  private GaussSeidel(StoredMatrix matrix) {
    super(matrix.range());
    a = matrix.packed();
    boundary = matrix.sparse().boundaryRows();
    excess = new double[boundary.length];
    inverse = Preconditioners.invert(a.diagonal());
    for (int i = 0; i < boundary.length; i++) {
      int row = boundary[i];
      if (a.remoteSum(row) > 0) {
        excess[i] =
            excess(a.diagonal()[row], a.remoteSum(row), matrix.sparse().local().absoluteSum(row));
        inverse[row] = 1 / (a.diagonal()[row] + excess[i]);
      }
    }
    work = Vector.zeros(a.range());
  }

  /**
   * Convergence needs more than (remote - diagonal) / 2. The usual remote / 2 suits edge matrices,
   * whose rows far outweigh their diagonal, but overdamps nodal ones. So it is capped by what the
   * row lacks of diagonal dominance, though never below the bound with a margin of a third.
   */
  private static double excess(double diagonal, double remote, double wholeRow) {
    double capped = Math.min(remote, wholeRow - 2 * diagonal) / 2;
    return Math.max(0, Math.max(capped, (2 * remote - diagonal) / 3));
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    a.sweepForward(inverse, b, x, r);
    // Since (D + E + L) x = b, the residual is (E - L' - R) x.
    addBoundaryTerms(1, x, r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    // The new x solves (D + E + L') x = b + (E - L - R) x.
    work.set(b);
    addBoundaryTerms(1, x, work);
    a.sweepBackward(inverse, work, x);
  }

  @Override
  public void apply(Vector b, Vector x) {
    a.solveLower(inverse, b, x);
    // As in postsmooth, where b - L x is now known to be (D + E) x.
    work.setProduct(a.diagonal(), x);
    addBoundaryTerms(2, x, work);
    a.solveUpper(inverse, work, x);
  }

  /** y += (times E - R) x. */
  private void addBoundaryTerms(int times, Vector x, Vector y) {
    a.subtractRemote(x, y);
    for (int i = 0; i < boundary.length; i++) {
      y.values()[boundary[i]] += times * excess[i] * x.values()[boundary[i]];
    }
  }

  @Override
  public Description describe() {
    return Description.of("l1 Gauss-Seidel");
  }
}
