package org.cochain.internal.capi;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.cochain.Failures;
import org.cochain.LinearSystem;
import org.cochain.Matrix;
import org.cochain.Preconditioner;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;
import org.cochain.SolverSettings;
import org.cochain.SpaceData;
import org.cochain.krylov.Krylov;
import org.jspecify.annotations.Nullable;

/**
 * The object behind a {@code cochain_solver}; cochain.h has the contract. Arrays arrive as
 * addresses. A call that fails leaves the object as it was.
 */
final class HostSolver {
  // Keep these in step with cochain.h.
  private static final int NOT_CONVERGED = 1;
  private static final int BAD_INPUT = 2;
  private static final int OUT_OF_MEMORY = 3;
  private static final int INTERNAL_ERROR = 5;

  /** What C offers for the settings that the library's messages name in Java's terms. */
  private static final Map<String, String> FUNCTIONS =
      Map.of(
          "Krylov.MINRES", "cochain_set_krylov",
          "projectLoad of Solver or SolverSettings", "yourself, before cochain_solve",
          "MatrixFiles.mass", "cochain_setup another preconditioner, as C cannot pass one",
          "interpolation of MatrixFiles or SpaceData", "cochain_set_interpolation",
          "edgeInterpolation of MatrixFiles or SpaceData", "cochain_set_edge_interpolation");

  private final Ranks ranks;
  private SpaceData space = SpaceData.NONE;
  private SolverSettings settings = SolverSettings.DEFAULT;
  private @Nullable Solver solver;

  // Each application copies through these, which have an entry for each of this rank's rows.
  private double[] residual = {};
  private double[] correction = {};

  private static final class NotConverged extends RuntimeException {
    private static final long serialVersionUID = 1;

    NotConverged(String message) {
      super(message);
    }
  }

  /** Without an MPI library, it is serial. */
  HostSolver(long communicator, long library) {
    ranks =
        library == 0
            ? Ranks.single()
            : Ranks.ofMpi(communicator, Path.of(new Pointer(library).getString(0)));
  }

  void setGradient(long rows, long columns, long start, long column, long value) {
    space = space.gradient(HostArrays.matrix(ranks, rows, columns, start, column, value));
  }

  void setCurl(long rows, long columns, long start, long column, long value) {
    space = space.curl(HostArrays.matrix(ranks, rows, columns, start, column, value));
  }

  void setInterpolation(long rows, long columns, long start, long column, long value) {
    space = space.interpolation(HostArrays.matrix(ranks, rows, columns, start, column, value));
  }

  void setEdgeInterpolation(long rows, long columns, long start, long column, long value) {
    space = space.edgeInterpolation(HostArrays.matrix(ranks, rows, columns, start, column, value));
  }

  void setCoordinates(long points, long dimension, long address) {
    if (ranks.any(dimension != 2 && dimension != 3)) {
      throw Failures.badInput("the coordinates must have the dimension 2 or 3 on all ranks");
    }
    double[] all = HostArrays.reals(ranks, "coordinates", address, points * dimension);
    int stride = (int) dimension;
    double[][] axes = new double[stride][all.length / stride];
    for (int i = 0; i < all.length; i++) {
      axes[i % stride][i / stride] = all[i];
    }
    space = space.coordinates(axes);
  }

  void setKrylov(long method) {
    String name = sameOnAllRanks("the Krylov method", method, "");
    for (Krylov known : Krylov.values()) {
      if (known.name().equalsIgnoreCase(name)) {
        settings = settings.krylov(known);
        return;
      }
    }
    throw Failures.badInput("the Krylov method '%s' is none of cg, minres and gmres", name);
  }

  void setup(long rows, long start, long column, long value, long spec) {
    Preconditioner recipe = Preconditioner.of(sameOnAllRanks("the preconditioner", spec, "auto"));
    LinearSystem system = LinearSystem.of(square(rows, start, column, value), space);
    solver = Solver.of(system, settings.preconditioner(recipe));
    residual = new double[system.localUnknowns()];
    correction = new double[system.localUnknowns()];
  }

  void refresh(long rows, long start, long column, long value) {
    solver = solver().refresh(square(rows, start, column, value));
  }

  void apply(long r, long z) {
    Solver ready = solver();
    int size = residual.length;
    Pointer result =
        ranks.agree(
            () -> {
              HostArrays.at(ranks, "r", r, size).read(0, residual, 0, size);
              return HostArrays.at(ranks, "z", z, size);
            });
    ready.apply(residual, correction);
    result.write(0, correction, 0, size);
  }

  /** The last two are the addresses of an int and a double, or 0. */
  void solve(long b, long x, double tolerance, long limit, long iterations, long relativeResidual) {
    Solver ready = solver();
    int size = residual.length;
    Solver limited = ranks.agree(() -> ready.tolerance(tolerance).maxIterations((int) limit));
    ranks.requireSame("the tolerance and the iteration limit", tolerance + " and " + limit);
    Pointer values = ranks.agree(() -> HostArrays.at(ranks, "x", x, size));
    Solution result = limited.solve(HostArrays.reals(ranks, "b", b, size));
    values.write(0, result.localValues(), 0, size);
    if (iterations != 0) {
      new Pointer(iterations).setInt(0, result.iterations());
    }
    if (relativeResidual != 0) {
      new Pointer(relativeResidual).setDouble(0, result.relativeResidual());
    }
    if (!result.converged()) {
      throw new NotConverged(
          String.format(
              Locale.ROOT,
              "not converged (%s): the relative residual is %.2e after %d iterations",
              result.reason(),
              result.relativeResidual(),
              result.iterations()));
    }
  }

  void destroy() {
    ranks.close();
  }

  static int statusOf(Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      return OUT_OF_MEMORY;
    }
    return failure instanceof NotConverged
        ? NOT_CONVERGED
        : Failures.isBadInput(failure) ? BAD_INPUT : INTERNAL_ERROR;
  }

  static String messageOf(Throwable failure) {
    return failure instanceof NotConverged
        ? String.valueOf(failure.getMessage())
        : Failures.describe(failure, FUNCTIONS);
  }

  private Solver solver() {
    if (solver == null) {
      throw Failures.badInput("the solver has no matrix yet: call cochain_setup first");
    }
    return solver;
  }

  private Matrix square(long rows, long start, long column, long value) {
    return HostArrays.matrix(ranks, rows, ranks.sum(rows), start, column, value);
  }

  /** Reads the C string at an address. */
  private String sameOnAllRanks(String what, long address, String ifNull) {
    String text = address == 0 ? ifNull : new Pointer(address).getString(0);
    ranks.requireSame(what, text);
    return text;
  }
}
