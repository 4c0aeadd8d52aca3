package org.cochain.internal.precond.smoother;

import org.cochain.internal.linalg.SymmetricMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;

/**
 * l1 Gauss-Seidel: Gauss-Seidel within each rank and Jacobi between ranks, with the diagonal
 * enlarged where the couplings to other ranks could make it diverge (Baker, Falgout, Kolev and
 * Yang, SIAM J. Sci. Comput. 33, 2011). With A = L + D + L' + R and that excess E, S = (D + E +
 * L)^-1.
 */
final class GaussSeidel extends Overwriting implements Smoother {
  /**
   * Convergence needs 2 (d + e) > d + |R's row|. This share of the right side leaves a margin of a
   * third, and leaves rows with |R's row| up to d / 2 undamped.
   */
  private static final double SAFE_SHARE = 2.0 / 3;

  private final SymmetricMatrix a;
  private final double[] excess;
  private final double[] inverse;
  private final Vector work;

  GaussSeidel(SymmetricMatrix a) {
    super(a.range());
    this.a = a;
    double[] diagonal = a.diagonal();
    double[] enlarged = a.remoteRowSums();
    excess = new double[diagonal.length];
    for (int i = 0; i < diagonal.length; i++) {
      enlarged[i] = Math.max(diagonal[i], SAFE_SHARE * (diagonal[i] + enlarged[i]));
      excess[i] = enlarged[i] - diagonal[i];
    }
    inverse = Preconditioners.invert(enlarged);
    work = Vector.zeros(a.range());
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    a.solveLower(inverse, b, x);
    // Since (D + E + L) x = b, the residual is (E - L' - R) x.
    r.setProduct(excess, x);
    a.subtractUpperAndRemote(x, r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    // The new x solves (D + E + L') x = b + (E - L - R) x.
    work.setProduct(excess, x);
    work.add(1, b);
    a.subtractLowerAndRemote(x, work);
    a.solveUpper(inverse, work, x);
  }

  @Override
  public void apply(Vector b, Vector x) {
    a.solveLower(inverse, b, x);
    postsmooth(b, x);
  }

  @Override
  public Description describe() {
    return Description.of("l1 Gauss-Seidel");
  }
}
