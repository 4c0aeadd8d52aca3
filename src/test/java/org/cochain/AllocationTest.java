package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cochain.krylov.Krylov.CG;
import static org.cochain.krylov.Krylov.GMRES;
import static org.cochain.krylov.Krylov.MINRES;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.Monitor;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Iterations allocate nothing, which the launcher's small young generation relies on.
 *
 * <p>The solves run in a JVM of their own, without the optimising compiler. Its escape analysis
 * would hide a short-lived object in some runs, and not in others.
 */
class AllocationTest {
  private static final List<Integer> RANKS = List.of(1, 3);

  private record Case(String mesh, Kind kind, String spec, Krylov method) {
    @Override
    public String toString() {
      return kind + " on " + mesh + " by " + method + " and " + spec;
    }
  }

  private enum Kind {
    GRAD(Problem::grad),
    CURL(Problem::curl),
    DIV(Problem::div),
    // It has a harmonic form, which hodge deflates.
    SINGULAR_CURL(mesh -> Problem.curl(mesh).beta("*", 0).essential("xmin", "xmax")),
    CUBIC_GRAD(mesh -> Problem.grad(mesh).order(3)),
    QUADRATIC_CURL(mesh -> Problem.curl(mesh).order(2)),
    DARCY(Problem::darcy),
    EDDY(mesh -> Problem.eddyCurrents(mesh, 10)),
    STOKES(Problem::stokes),
    MICROMORPHIC(mesh -> Problem.micromorphic(mesh, Map.of())),
    LOCAL_HODGE(mesh -> Problem.hodge(mesh, 1).localCoderivative());

    final Function<Mesh, Problem> on;

    Kind(Function<Mesh, Problem> on) {
      this.on = on;
    }
  }

  private static final List<Case> CASES =
      List.of(
          new Case("square:16", Kind.GRAD, "none", CG),
          new Case("square:16", Kind.GRAD, "jacobi", MINRES),
          // This one is long enough to restart.
          new Case("square:32", Kind.GRAD, "jacobi", GMRES),
          new Case("square:16", Kind.GRAD, "frugal", CG),
          new Case("square:16", Kind.GRAD, "product(chebyshev,sum(ilu,sait))", GMRES),
          new Case("square:90", Kind.GRAD, "amg", CG),
          new Case("cube:5", Kind.CURL, "auto", CG),
          new Case("cube:5", Kind.DIV, "hx", MINRES),
          new Case("square:21", Kind.CURL, "hx(cycle=additive,nodal=direct)", CG),
          new Case("square:21", Kind.CURL, "hx(cycle=successive)", GMRES),
          new Case("square:33", Kind.CURL, "edge-amg", CG),
          new Case("square:32", Kind.CURL, "edge-amg(coarsening=refinement)", CG),
          new Case("cube:6", Kind.CURL, "vcycle", CG),
          new Case("square:32", Kind.DIV, "wcycle", CG),
          new Case("square:32", Kind.CURL, "bpx", CG),
          new Case("square:16", Kind.CURL, "hodge", CG),
          new Case("square:16", Kind.SINGULAR_CURL, "hodge", CG),
          new Case("cube:3", Kind.DIV, "hodge(ilu)", CG),
          new Case("square:8", Kind.CUBIC_GRAD, "pmg", CG),
          new Case("cube:2", Kind.QUADRATIC_CURL, "pmg(smoother=schwarz)", CG),
          new Case("square:12", Kind.DARCY, "auto", MINRES),
          new Case("square:12", Kind.DARCY, "triangular(auto)", GMRES),
          new Case("square:12", Kind.EDDY, "diagonal(hx)", MINRES),
          new Case("square:8", Kind.STOKES, "auto", MINRES),
          new Case("square:8", Kind.MICROMORPHIC, "auto", CG),
          new Case("square:12", Kind.LOCAL_HODGE, "auto", CG),
          new Case("splines:2", Kind.CURL, "hx", CG),
          new Case("splines:3", Kind.DIV, "auto", CG),
          new Case("splines:2", Kind.CURL, "glt(cycles=1,steps=2)", GMRES),
          new Case("slivers:1e-4", Kind.GRAD, "auto", CG),
          new Case("cutcube:3", Kind.CURL, "auto", CG),
          new Case("polysquare:4", Kind.DARCY, "auto", MINRES));

  private static final Case CONTROL = new Case("square:16", Kind.GRAD, "wasteful", CG);

  /** What the other JVM printed: a case, its ranks, the iterations watched and a rank's bytes. */
  private static List<String[]> measurements;

  @BeforeAll
  static void measure(@TempDir Path folder) throws IOException, InterruptedException {
    Path out = folder.resolve("out.txt");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                AllocationTest.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(out.toFile())
            .start();
    try {
      assertThat(process.waitFor(4, TimeUnit.MINUTES)).as("the solves end").isTrue();
    } finally {
      process.destroyForcibly();
    }
    assertThat(process.exitValue()).as(Files.readString(out)).isZero();
    measurements = Files.readAllLines(out).stream().map(line -> line.split("\t", -1)).toList();
  }

  @ParameterizedTest
  @FieldSource("CASES")
  void noRankAllocatesAfterTheFirstIteration(Case solve) {
    for (int ranks : RANKS) {
      assertThat(bytesPerIteration(solve, ranks)).as("%s on %d", solve, ranks).containsOnly(0.0);
    }
  }

  @Test
  void oneSmallObjectInAnIterationIsSeen() {
    for (int ranks : RANKS) {
      assertThat(bytesPerIteration(CONTROL, ranks)).allMatch(bytes -> bytes >= 16 && bytes <= 64);
    }
  }

  private static List<Double> bytesPerIteration(Case solve, int ranks) {
    List<String[]> lines =
        measurements.stream()
            .filter(line -> line[0].equals(solve.toString()) && line[1].equals("" + ranks))
            .toList();
    assertThat(lines)
        .as("each rank watched two iterations or more")
        .hasSize(ranks)
        .allMatch(line -> Integer.parseInt(line[2]) >= 2);
    return lines.stream()
        .map(line -> Double.parseDouble(line[3]) / Integer.parseInt(line[2]))
        .toList();
  }

  public static void main(String[] args) {
    for (Case solve : Stream.concat(CASES.stream(), Stream.of(CONTROL)).toList()) {
      for (int count : RANKS) {
        Ranks.onThreads(count, ranks -> report(ranks, solve));
      }
    }
  }

  /**
   * The best of three solves counts. The first grows GMRES's basis, and the JVM allocates when it
   * first links a line of code, which for a line in which a rank waits can be in any solve.
   */
  private static void report(Ranks ranks, Case solve) {
    Map<String, Preconditioner> custom =
        Map.of(
            "frugal",
            Preconditioner.custom("copy", a -> (r, z) -> System.arraycopy(r, 0, z, 0, r.length)),
            "wasteful",
            Preconditioner.custom("copy", a -> (r, z) -> new Copy(r).into(z)));
    LinearSystem system = solve.kind.on.apply(mesh(ranks, solve.mesh)).assemble();
    Meter meter = new Meter();
    Solver solver =
        Solver.of(system, Preconditioner.of(solve.spec, custom), solve.method).monitor(meter);
    long least = Long.MAX_VALUE;
    for (int round = 0; round < 3; round++) {
      if (!solver.solve().converged()) {
        throw new AssertionError(solve + " does not converge");
      }
      least = Math.min(least, meter.bytes);
    }
    System.out.println(solve + "\t" + ranks.size() + "\t" + meter.iterations + "\t" + least);
  }

  /** As in the name of a built-in mesh; splines:D is a box of D dimensions. */
  private static Mesh mesh(Ranks ranks, String name) {
    double[] knots = {0, 1, 2, 3, 4, 5, 6};
    return switch (name) {
      case "splines:2" -> Mesh.splines(ranks, 3, knots, knots);
      case "splines:3" -> Mesh.splines(ranks, 2, knots, knots, knots);
      default -> Mesh.builtIn(ranks, name);
    };
  }

  /** An object that escape analysis would remove. */
  private record Copy(double[] from) {
    void into(double[] to) {
      System.arraycopy(from, 0, to, 0, from.length);
    }
  }

  /** Counts what this thread allocates from the end of the first iteration to that of the last. */
  private static final class Meter implements Monitor {
    private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private long start;
    private long bytes;
    private int iterations;

    @Override
    public void iterationDone(int iteration, double residual) {
      long now = threads.getCurrentThreadAllocatedBytes();
      if (iteration <= 1) {
        start = now;
      }
      bytes = now - start;
      iterations = iteration - 1;
    }
  }
}
