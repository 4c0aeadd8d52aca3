package org.cochain.internal.solve;

import java.util.Objects;
import java.util.OptionalDouble;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;

/**
 * A system that has passed the cheap tests, with its essential rows told apart. All is collective.
 */
public final class CheckedSystem {
  /** What the thorough tests found in a system that passes them. */
  public record Findings(long essentialRows, boolean isSingular) {}

  private static final long SEED = 11;

  private final DiscreteSystem given;
  private final EssentialRows essential;

  private final Krylov krylov;
  private @Nullable NullSpace kernel;

  /** Without a Krylov method, takes the one that suits the system. */
  public CheckedSystem(DiscreteSystem given, @Nullable Krylov asked) {
    this.given = given;
    krylov = Objects.requireNonNullElse(asked, given.isDefinite() ? Krylov.CG : Krylov.MINRES);
    if (krylov == Krylov.CG && !given.isDefinite()) {
      throw new BadInputException(
          "CG needs a positive definite matrix, but this problem's is indefinite: use MINRES"
              + " (%s)",
          Remedy.MINRES);
    }
    essential = new EssentialRows(given.newOperator());
    given
        .checks()
        .ifPresent(checks -> checks.runCheap(operator().entriesFor("check"), krylov == Krylov.CG));
  }

  DiscreteSystem given() {
    return given;
  }

  /** The operator without the columns of its essential rows. */
  public SystemOperator operator() {
    return essential.symmetric();
  }

  EssentialRows essential() {
    return essential;
  }

  Krylov krylov() {
    return krylov;
  }

  /** It costs a set-up, and so is built only when a load is in doubt. */
  NullSpace kernel() {
    if (kernel == null) {
      kernel = new NullSpace(given, operator());
    }
    return kernel;
  }

  /**
   * The tests that cost about a solve. A load may miss the range by its relative tolerance, if
   * there is one.
   */
  public Findings checkThoroughly(OptionalDouble tolerance) {
    StoredMatrix entries = operator().entriesFor("check");
    given.checks().ifPresent(checks -> checks.runThorough(entries));
    boolean isSingular =
        kernel().partOf(essential.freeLoad(Vector.random(given.layout(), SEED))).isPresent();
    if (krylov == Krylov.CG && kernel().metNegativeCurvature()) {
      throw new BadInputException(
          "the matrix is indefinite, though its diagonal is positive: use MINRES (%s)",
          Remedy.MINRES);
    }
    if (isSingular && tolerance.isPresent()) {
      given
          .loads()
          .forEach(load -> requireCompatible(essential.freeLoad(load), tolerance.getAsDouble()));
    }
    return new Findings(essential.count(), isSingular);
  }

  /** Refuses a load on the free unknowns if its part in the kernel alone exceeds the tolerance. */
  void requireCompatible(Vector load, double tolerance) {
    Vector part = kernel().partOf(load).orElseGet(() -> Vector.zeros(load.layout()));
    double share = part.norm() / load.norm();
    if (share > tolerance) {
      double largest = part.largest();
      double[] values = part.values();
      int row = Indices.next(0, values.length, i -> Math.abs(values[i]) == largest);
      given
          .communicator()
          .agree(
              () -> {
                if (row < values.length) {
                  throw new BadInputException(
                      "the matrix is singular and the load is incompatible with it: a share of %.2e"
                          + " of the load's norm lies outside its range, most of all at %s. Make"
                          + " the source conservative, or project the load (%s)",
                      share, given.place(row), Remedy.PROJECT_LOAD);
                }
              });
    }
  }
}
