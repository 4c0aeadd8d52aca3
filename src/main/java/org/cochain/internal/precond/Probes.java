package org.cochain.internal.precond;

import java.util.Arrays;
import java.util.Optional;
import org.cochain.internal.index.Layout;
import org.cochain.internal.krylov.ConjugateGradient;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.Spectrum;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.StopReason;

/** Learns about an operator from a few steps of CG on a random load. All is collective. */
public final class Probes {
  private static final StoppingRule LANCZOS_STEPS = new StoppingRule(1e-6, 12);
  private static final StoppingRule SEARCH_STEPS = new StoppingRule(1e-6, 30);

  /** Loose enough that an operator which works in single precision passes as symmetric. */
  private static final double SYMMETRY_TOLERANCE = 1e-5;

  private Probes() {}

  /** The ends of the spectrum of B A, from the inside. */
  public static Spectrum spectrum(SystemOperator a, LinearOperator b) {
    Vector start = random(a.range(), Preconditioners.invert(a.diagonal()), 1);
    return steps(a.packed(), b, start, LANCZOS_STEPS).spectrum();
  }

  /** Tests an operator that nothing is known of, as a preconditioner for a matrix. */
  static Optional<String> whyNotSpd(String name, LinearOperator b, SystemOperator matrix) {
    double[] scale = matrix.entries().map(StoredMatrix::rowSizes).orElseGet(matrix::diagonal);
    Vector x = random(matrix.range(), scale, 1);
    Vector y = random(matrix.range(), scale, 2);
    Vector bx = b.times(x);
    Vector by = b.times(y);
    double size = Math.abs(x.dot(bx)) + Math.abs(y.dot(by));
    if (!Double.isFinite(size)) {
      return Optional.of(name + " gives values that are not finite");
    }
    // Both products are sums of n terms of either sign, and so smaller than the size by a root of
    // n.
    if (Math.abs(y.dot(bx) - x.dot(by))
        > SYMMETRY_TOLERANCE * size / Math.sqrt((double) Math.max(1, x.layout().globalSize()))) {
      return Optional.of(name + " is not symmetric");
    }
    StopReason reason =
        steps(b, Preconditioners.diagonal(matrix.range(), scale, name), x, SEARCH_STEPS).reason();
    return reason == StopReason.INDEFINITE_MATRIX
        ? Optional.of(name + " is not positive definite")
        : Optional.empty();
  }

  /** Scaled so that every row has the same say. */
  private static Vector random(Layout layout, double[] variances, long seed) {
    Vector x = Vector.random(layout, seed);
    x.setProduct(Arrays.stream(variances).map(Math::sqrt).toArray(), x);
    return x;
  }

  /** The load is A times a vector, to stay in the range of A. */
  private static KrylovResult steps(
      LinearOperator a, LinearOperator b, Vector solution, StoppingRule rule) {
    return new ConjugateGradient(a, a, b)
        .solve(a.times(solution), Vector.zeros(a.range()), rule, (iteration, residual) -> {});
  }
}
