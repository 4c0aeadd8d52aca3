package org.cochain.internal.solve;

import java.util.Optional;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.method.Automatic;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * Finds a load's part in the kernel of a matrix, whatever makes it singular. For a small t, the
 * filter t W (A + t W)^-1 keeps that part and all but removes the rest. All is collective.
 */
final class NullSpace {
  /** A smaller share of a load is not looked for. */
  private static final double NEGLIGIBLE = 1e-12;

  /**
   * A vector is in the kernel if the filter changes it by at most this multiple of its accuracy.
   */
  private static final double UNCHANGED = 100;

  private static final int MOST_PASSES = 6;

  /** Each solve is refined until it is as accurate as the filter needs. */
  private static final StoppingRule RULE = new StoppingRule(1e-3, 400);

  private record Filter(SystemOperator.Regularised terms, KrylovMethod solver) {}

  private final LinearOperator a;
  private final @Nullable Filter filter;
  private StopReason outcome = StopReason.CONVERGED;

  /** Takes the system's operator without the columns of its essential rows. */
  NullSpace(DiscreteSystem system, SystemOperator symmetric) {
    a = symmetric.exact();
    filter = symmetric.regularised().map(terms -> filter(system, terms)).orElse(null);
  }

  private static Filter filter(DiscreteSystem system, SystemOperator.Regularised terms) {
    SetupContext context =
        system.context(terms.sum(), system.newSpaces(), SetupContext.Setup.once());
    Scheme scheme = Methods.onMainField(Automatic.RECIPE).scheme(context, null);
    return new Filter(
        terms, scheme.iteration(system.isDefinite() ? Krylov.CG : Krylov.MINRES, terms.sum()));
  }

  /**
   * The part, to about three digits; nothing if there is none, or if the shifted system was not
   * solved.
   */
  Optional<Vector> partOf(Vector load) {
    return partOf(load, NEGLIGIBLE * load.norm());
  }

  /** The load less its part in the kernel. */
  Vector project(Vector load) {
    Vector rest = load.copy();
    double floor = NEGLIGIBLE * load.norm();
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      Optional<Vector> part = partOf(rest, floor);
      if (part.isEmpty()) {
        break;
      }
      rest.add(-1, part.get());
    }
    // Of a load that lies in the kernel, only rounding error is left.
    return rest.norm() <= floor ? Vector.zeros(load.layout()) : rest;
  }

  /** Whether a search has shown that the matrix is not positive semidefinite. */
  boolean metNegativeCurvature() {
    return outcome == StopReason.INDEFINITE_MATRIX
        || outcome == StopReason.INDEFINITE_PRECONDITIONER;
  }

  private Optional<Vector> partOf(Vector load, double floor) {
    Vector part = load;
    for (int pass = 0; filter != null && pass < MOST_PASSES; pass++) {
      Vector change = part.copy();
      part = apply(filter, part, floor);
      double size = part.norm();
      if (outcome != StopReason.CONVERGED || size <= floor) {
        break;
      }
      change.add(-1, part);
      if (change.norm() <= UNCHANGED * filter.terms.accuracy() * size) {
        return Optional.of(part);
      }
    }
    return Optional.empty();
  }

  /**
   * Refines the solve until its residual is small beside the result, which may be far smaller than
   * the load.
   */
  private Vector apply(Filter shifted, Vector load, double floor) {
    Vector sum = Vector.zeros(load.layout());
    Vector residual = load.copy();
    while (outcome == StopReason.CONVERGED
        && residual.norm() > Math.max(floor / 10, shifted.terms.accuracy() * 2 * sum.norm())) {
      Vector x = Vector.zeros(load.layout());
      outcome = shifted.solver.solve(residual, x, RULE, (step, norm) -> {}).reason();
      a.residual(residual.copy(), x, residual);
      Vector term = shifted.terms.shift().times(x);
      residual.add(-1, term);
      sum.add(1, term);
    }
    return sum;
  }
}
