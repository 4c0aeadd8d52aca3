package org.cochain.internal.precond.smoother;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;

/** The settings of a smoother. */
@FunctionalInterface
public interface SmootherRecipe extends Recipe {
  @Override
  Smoother build(SystemMatrix a);

  /** Sweeps forward before a correction and backward after it. */
  static SmootherRecipe gaussSeidel(int sweeps) {
    requirePositive("sweeps", sweeps);
    return a -> Repeated.of(new GaussSeidel(a), sweeps);
  }

  static SmootherRecipe chebyshev(int degree) {
    requirePositive("degree", degree);
    return a -> new Chebyshev(a, degree);
  }

  /** Damped by 4 / (3 rho), which is what the Chebyshev smoother of degree 1 does. */
  static SmootherRecipe jacobi(int sweeps) {
    requirePositive("sweeps", sweeps);
    return a -> Repeated.of(new Chebyshev(a, 1), sweeps);
  }

  private static void requirePositive(String name, int value) {
    if (value < 1) {
      throw new BadInputException("a smoother's %s must be at least 1, not %d", name, value);
    }
  }
}
