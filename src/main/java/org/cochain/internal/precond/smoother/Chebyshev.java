package org.cochain.internal.precond.smoother;

import java.util.Arrays;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SymmetricMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;

/**
 * The polynomial in D^-1 A from the Chebyshev polynomials of the fourth kind (Lottes, Numer. Linear
 * Algebra Appl. 30, 2023), which needs only an upper bound rho on the spectrum. It does not depend
 * on how the rows are divided among ranks.
 */
final class Chebyshev extends Overwriting implements Smoother {
  private static final StoppingRule LANCZOS_STEPS = new StoppingRule(1e-6, 12);

  /** Lanczos approaches the largest eigenvalue from below. */
  private static final double SAFETY = 1.1;

  private final SymmetricMatrix a;
  private final int degree;
  private final double[] inverse;
  private final double rho;
  private final Vector residual;
  private final Vector step;
  private final Vector work;

  Chebyshev(SystemMatrix matrix, int degree) {
    super(matrix.layout());
    this.degree = degree;
    a = matrix.packed();
    inverse = Preconditioners.invert(a.diagonal());
    rho = SAFETY * largestEigenvalue(matrix);
    residual = Vector.zeros(a.range());
    step = Vector.zeros(a.range());
    work = Vector.zeros(a.range());
  }

  private static double largestEigenvalue(SystemMatrix matrix) {
    SymmetricMatrix a = matrix.packed();
    // Scaled so that every row has the same say, and multiplied by A to stay in its range.
    Vector start = Vector.random(a.range(), 1);
    start.setProduct(
        Arrays.stream(Preconditioners.invert(a.diagonal())).map(Math::sqrt).toArray(), start);
    double estimate =
        new ConjugateGradient(a, a, Preconditioners.jacobi(matrix))
            .solve(
                a.times(start), Vector.zeros(a.range()), LANCZOS_STEPS, (iteration, residual) -> {})
            .spectrum()
            .largest();
    // A matrix without entries gives no estimate, and needs none.
    return Double.isNaN(estimate) ? 1 : estimate;
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    x.setZero();
    r.set(b);
    relax(x, r);
    subtractStep(r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    a.residual(b, x, residual);
    relax(x, residual);
  }

  /** The polynomial is symmetric, so once is enough. */
  @Override
  public void apply(Vector b, Vector x) {
    x.setZero();
    residual.set(b);
    relax(x, residual);
  }

  /** Takes all steps; r ends as the residual from before the last of them. */
  private void relax(Vector x, Vector r) {
    step.setZero();
    for (int k = 0; k < degree; k++) {
      if (k > 0) {
        subtractStep(r);
      }
      work.setProduct(inverse, r);
      step.combine((2.0 * k - 1) / (2 * k + 3), (8.0 * k + 4) / (2 * k + 3) / rho, work);
      x.add(1, step);
    }
  }

  private void subtractStep(Vector r) {
    a.apply(step, work);
    r.add(-1, work);
  }

  @Override
  public Description describe() {
    return Description.of(degree == 1 ? "damped Jacobi" : "Chebyshev of degree " + degree);
  }
}
