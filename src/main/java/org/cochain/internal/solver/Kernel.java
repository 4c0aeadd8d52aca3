package org.cochain.internal.solver;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.internal.solver.spec.Target;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;

/**
 * Finds a load's part in the kernel of a matrix, whatever makes it singular. With a diagonal W and
 * a tiny t, the filter t W (A + t W)^-1 keeps that part and all but removes the rest. All is
 * collective.
 */
final class Kernel {
  private static final double SHIFT = 1e-11;

  /** Rounding allows the shifted system no more than about 1e-16 / t. */
  private static final double ACCURACY = 1e-3;

  /**
   * A vector is in the kernel if A shrinks it to this share of its diagonal. A smaller share of a
   * load is not looked for.
   */
  private static final double NEGLIGIBLE = 1e-12;

  /**
   * W is constant, which makes the projection the nearest, while it is within this factor of a
   * row's size.
   */
  private static final double EVENNESS = 30;

  private static final int MOST_PASSES = 6;
  private static final StoppingRule RULE = new StoppingRule(ACCURACY, 400);

  private final SparseMatrix a;
  private final double[] weights;
  private final KrylovMethod shifted;
  private StopReason outcome = StopReason.CONVERGED;

  /** Takes a system whose matrix is symmetric. */
  Kernel(AssembledSystem system) {
    a = system.matrix();
    weights = weights(a);
    SparseMatrix shift = Matrices.diagonal(Vector.wrap(a.range(), weights)).scaled(SHIFT);
    SystemMatrix sum = SystemMatrix.assembled(Matrices.sum(List.of(a, shift)));
    Target target = system.target(system.newSpaces(), Target.Setup.once());
    Preconditioner b =
        PreconditionerChoice.parse("auto")
            .build(new Target(sum, target.space(), target.fields(), target.setup()));
    shifted =
        KrylovMethod.of(
            system.isDefinite() ? Krylov.CG : Krylov.MINRES, sum.packed(), sum.sparse(), b);
  }

  private static double[] weights(SparseMatrix a) {
    double[] size =
        IntStream.range(0, a.local().rows()).mapToDouble(a.local()::absoluteSum).toArray();
    boolean[] isEssential = a.uncoupledRows();
    double[] countAndLogs = new double[2];
    IntStream.range(0, size.length)
        .filter(row -> !isEssential[row])
        .forEach(
            row -> {
              countAndLogs[0]++;
              countAndLogs[1] += Math.log(size[row]);
            });
    a.range().communicator().allReduce(countAndLogs, Reduction.SUM);
    double mean = Math.exp(countAndLogs[1] / Math.max(1, countAndLogs[0]));
    return Arrays.stream(size)
        .map(own -> own == 0 ? mean : Math.max(own / EVENNESS, Math.min(mean, own * EVENNESS)))
        .toArray();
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
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      part = filter(part, floor);
      double size = part.norm();
      if (outcome != StopReason.CONVERGED || size <= floor) {
        break;
      }
      Vector direction = part.copy();
      direction.setProduct(Preconditioners.invert(weights), part);
      if (a.times(direction).norm() <= NEGLIGIBLE * size) {
        return Optional.of(part);
      }
    }
    return Optional.empty();
  }

  /**
   * Refines the solve until its residual is small beside the result, which may be far smaller than
   * the load.
   */
  private Vector filter(Vector load, double floor) {
    Vector sum = Vector.zeros(load.layout());
    Vector residual = load.copy();
    while (outcome == StopReason.CONVERGED
        && residual.norm() > Math.max(floor / 10, ACCURACY * 2 * sum.norm())) {
      Vector x = Vector.zeros(load.layout());
      outcome = shifted.solve(residual, x, RULE, (step, norm) -> {}).reason();
      a.residual(residual.copy(), x, residual);
      x.setProduct(weights, x);
      residual.add(-SHIFT, x);
      sum.add(SHIFT, x);
    }
    return sum;
  }
}
