package org.cochain.internal.precond.smoother;

import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;

/** The settings of a smoother. Sweeps and degrees are at least 1. */
@FunctionalInterface
public interface SmootherRecipe extends Recipe {
  @Override
  Smoother build(SystemMatrix a);

  /** Sweeps forward before a correction and backward after it. */
  static SmootherRecipe gaussSeidel(int sweeps) {
    return a -> Sequence.repeated(new GaussSeidel(a), sweeps);
  }

  /**
   * One sweep, or two where nearly all rows lie at rank boundaries, so that it is little better
   * than Jacobi.
   */
  static SmootherRecipe gaussSeidelForPartition() {
    return a -> {
      long atBoundaries = a.layout().communicator().sum(a.sparse().boundaryRows().length);
      long coupled = a.layout().communicator().sum(a.sparse().local().countRowsLongerThan(1));
      return gaussSeidel(3 * atBoundaries > 2 * coupled ? 2 : 1).build(a);
    };
  }

  static SmootherRecipe chebyshev(int degree) {
    return a ->
        Chebyshev.smoothing(a, Preconditioners.jacobi(a), degree, "Chebyshev of degree " + degree);
  }

  /** Damped by 4 / (3 rho), which is what the Chebyshev smoother of degree 1 does. */
  static SmootherRecipe jacobi(int sweeps) {
    return a ->
        Sequence.repeated(
            Chebyshev.smoothing(a, Preconditioners.jacobi(a), 1, "damped Jacobi"), sweeps);
  }

  /** This smoother so many times. */
  default SmootherRecipe repeated(int sweeps) {
    return a -> Sequence.repeated(build(a), sweeps);
  }

  /**
   * This smoother, and then so many symmetric sweeps on the rows where a point smoother is weak.
   */
  default SmootherRecipe reinforced(int sweeps) {
    return a -> new Reinforced(a, build(a), gaussSeidel(sweeps));
  }
}
