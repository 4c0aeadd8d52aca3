package org.cochain.internal.capi;

import com.sun.jna.Pointer;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.OutOfMemory;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.GivenRows;
import org.cochain.internal.solver.GivenSystem;
import org.cochain.internal.solver.HostedPreconditioner;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.spec.PreconditionerChoice;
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

  private final Communicator ranks;
  private @Nullable SparseMatrix gradient;
  private @Nullable SparseMatrix curl;
  private List<double[]> coordinates = List.of();
  private GivenSystem.Interpolations interpolations = GivenSystem.Interpolations.NONE;
  private @Nullable Krylov krylov;
  private @Nullable Ready ready;

  /** It keeps the arrays that each application copies through. */
  private record Ready(
      DeRhamSystem system,
      PreparedSolver solver,
      HostedPreconditioner map,
      double[] r,
      double[] z) {
    static Ready of(DeRhamSystem system, PreparedSolver solver) {
      int size = system.matrix().range().localSize();
      return new Ready(system, solver, solver.hosted(), new double[size], new double[size]);
    }
  }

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
            ? ThreadEngine.single()
            : MpiEngine.adopt(communicator, new Pointer(library).getString(0));
  }

  void setGradient(long rows, long columns, long start, long column, long value) {
    gradient = HostArrays.matrix(ranks, new HostArrays.Rows(rows, start, column, value), columns);
  }

  void setCurl(long rows, long columns, long start, long column, long value) {
    curl = HostArrays.matrix(ranks, new HostArrays.Rows(rows, start, column, value), columns);
  }

  void setInterpolation(long rows, long columns, long start, long column, long value) {
    interpolations =
        new GivenSystem.Interpolations(
            List.of(
                HostArrays.matrix(ranks, new HostArrays.Rows(rows, start, column, value), columns)),
            interpolations.edges());
  }

  void setEdgeInterpolation(long rows, long columns, long start, long column, long value) {
    interpolations =
        new GivenSystem.Interpolations(
            interpolations.own(),
            List.of(
                HostArrays.matrix(
                    ranks, new HostArrays.Rows(rows, start, column, value), columns)));
  }

  void setCoordinates(long points, long dimension, long address) {
    if (ranks.any(dimension != 2 && dimension != 3)) {
      throw new BadInputException("the coordinates must have the dimension 2 or 3 on all ranks");
    }
    double[] all = HostArrays.reals(ranks, "coordinates", address, points * dimension);
    int stride = (int) dimension;
    coordinates =
        IntStream.range(0, stride)
            .mapToObj(
                axis ->
                    IntStream.range(0, all.length / stride)
                        .mapToDouble(i -> all[stride * i + axis])
                        .toArray())
            .toList();
  }

  void setKrylov(long method) {
    String name = sameOnAllRanks("the Krylov method", method, "");
    krylov =
        Stream.of(Krylov.values())
            .filter(known -> known.name().equalsIgnoreCase(name))
            .findAny()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the Krylov method '%s' is none of cg, minres and gmres", name));
  }

  void setup(long rows, long start, long column, long value, long spec) {
    PreconditionerChoice choice =
        PreconditionerChoice.parse(sameOnAllRanks("the preconditioner", spec, "auto"));
    DeRhamSystem system =
        GivenSystem.of(
            square(rows, start, column, value), gradient, curl, coordinates, interpolations);
    ready = Ready.of(system, PreparedSolver.refreshable(system, choice, krylov));
  }

  void refresh(long rows, long start, long column, long value) {
    Ready old = ready();
    DeRhamSystem system = old.system.withMatrix(square(rows, start, column, value));
    ready = Ready.of(system, old.solver.refreshed(system));
  }

  void apply(long r, long z) {
    Ready now = ready();
    int size = now.r.length;
    ranks.agree(
        () -> {
          HostArrays.at(ranks, "r", r, size).read(0, now.r, 0, size);
          HostArrays.at(ranks, "z", z, size);
        });
    now.map.apply(now.r, now.z);
    new Pointer(z).write(0, now.z, 0, size);
  }

  /** The last two are the addresses of an int and a double, or 0. */
  void solve(long b, long x, double tolerance, long limit, long iterations, long residual) {
    Ready now = ready();
    int size = now.r.length;
    StoppingRule rule = ranks.agreeOn(() -> new StoppingRule(tolerance, (int) limit));
    sameOnAllRanks("the tolerance and the iteration limit", tolerance + " and " + limit);
    Pointer solution = ranks.agreeOn(() -> HostArrays.at(ranks, "x", x, size));
    Vector load =
        GivenRows.toVector(now.system.matrix().range(), HostArrays.reals(ranks, "b", b, size));
    PreparedSolver.Outcome outcome =
        now.solver.solve(now.system, load, rule, (step, norm) -> {}, false);
    solution.write(0, outcome.solution().values(), 0, size);
    KrylovResult result = outcome.result();
    if (iterations != 0) {
      new Pointer(iterations).setInt(0, result.iterations());
    }
    if (residual != 0) {
      new Pointer(residual).setDouble(0, result.relativeResidual());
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
        : failure instanceof BadInputException ? BAD_INPUT : INTERNAL_ERROR;
  }

  static String messageOf(Throwable failure) {
    return failure instanceof OutOfMemoryError outOfMemory
        ? OutOfMemory.advice(outOfMemory)
        : statusOf(failure) != INTERNAL_ERROR
            ? String.valueOf(failure.getMessage())
            : failure
                + Stream.of(failure.getStackTrace())
                    .findFirst()
                    .map(place -> " at " + place)
                    .orElse("");
  }

  private Ready ready() {
    if (ready == null) {
      throw new BadInputException("the solver has no matrix yet: call cochain_setup first");
    }
    return ready;
  }

  private SparseMatrix square(long rows, long start, long column, long value) {
    return HostArrays.matrix(
        ranks, new HostArrays.Rows(rows, start, column, value), ranks.sum(rows));
  }

  private String sameOnAllRanks(String what, long text, String ifNull) {
    return sameOnAllRanks(what, text == 0 ? ifNull : new Pointer(text).getString(0));
  }

  /** Ranks with different settings would part ways, and wait for ever. */
  private String sameOnAllRanks(String what, String own) {
    String first = ranks.broadcast(0, out -> out.putText(own)).nextText();
    ranks.agree(
        () -> {
          if (!own.equals(first)) {
            throw new BadInputException(
                "ranks 0 and %d differ in %s: '%s' against '%s'", ranks.rank(), what, first, own);
          }
        });
    return own;
  }
}
