package org.cochain.internal.solver;

import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Stretch;
import org.cochain.internal.solver.check.SystemChecks;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;

/**
 * A system that has passed the cheap tests, with its essential rows told apart. All is collective.
 */
public final class CheckedSystem {
  /** What the thorough tests found in a system that passes them. */
  public record Findings(long essentialRows, boolean isSingular) {}

  private static final long SEED = 11;

  private final AssembledSystem given;
  private final EssentialRows essential;
  private final AssembledSystem symmetric;
  private final Krylov krylov;
  private @Nullable Kernel kernel;

  /** Without a Krylov method, takes the one that suits the system. */
  public CheckedSystem(AssembledSystem given, @Nullable Krylov asked) {
    this.given = given;
    krylov = Objects.requireNonNullElse(asked, given.isDefinite() ? Krylov.CG : Krylov.MINRES);
    if (krylov == Krylov.CG && !given.isDefinite()) {
      throw new BadInputException(
          "CG needs a positive definite matrix, but this problem's is indefinite: use MINRES"
              + " (--krylov minres)");
    }
    essential = new EssentialRows(given.matrix());
    if (given instanceof DeRhamSystem single) {
      SystemChecks.runCheap(single, essential.symmetric(), krylov == Krylov.CG);
      symmetric = single.withMatrix(essential.symmetric());
    } else {
      symmetric = given;
    }
  }

  AssembledSystem given() {
    return given;
  }

  /** The system without the columns of its essential rows. */
  public AssembledSystem symmetric() {
    return symmetric;
  }

  EssentialRows essential() {
    return essential;
  }

  Krylov krylov() {
    return krylov;
  }

  /** Remarks on what may slow the solve. */
  public List<String> warnings() {
    return given.mesh().flatMap(mesh -> Stretch.of(mesh.piece()).warning()).stream().toList();
  }

  /** It costs a set-up, and so is built only when a load is in doubt. */
  Kernel kernel() {
    if (kernel == null) {
      kernel = new Kernel(symmetric);
    }
    return kernel;
  }

  /**
   * The tests that cost about a solve. A load may miss the range by its relative tolerance, if
   * there is one.
   */
  public Findings checkThoroughly(OptionalDouble tolerance) {
    if (given instanceof DeRhamSystem single) {
      SystemChecks.runThorough(single, essential.symmetric());
    }
    boolean isSingular =
        kernel()
            .partOf(essential.freeLoad(Vector.random(given.matrix().range(), SEED)))
            .isPresent();
    if (krylov == Krylov.CG && kernel().metNegativeCurvature()) {
      throw new BadInputException(
          "the matrix is indefinite, though its diagonal is positive: use MINRES (--krylov"
              + " minres)");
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
      given
          .communicator()
          .agree(
              () ->
                  IntStream.range(0, part.values().length)
                      .filter(row -> Math.abs(part.values()[row]) == largest)
                      .findFirst()
                      .ifPresent(
                          row -> {
                            throw new BadInputException(
                                "the matrix is singular and the load is incompatible with it: a"
                                    + " share of %.2e of the load's norm lies outside its range,"
                                    + " most of all at %s. Make the source conservative, or project"
                                    + " the load (--project-load)",
                                share, given.place(row));
                          }));
    }
  }
}
