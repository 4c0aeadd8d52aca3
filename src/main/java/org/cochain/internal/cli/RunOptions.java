package org.cochain.internal.cli;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a command iterates, and where its results go. */
final class RunOptions {
  @Option(
      names = "--pc",
      paramLabel = "SPEC",
      description =
          "The preconditioner: auto (default), amg, hx, edge-amg, hodge, vcycle, bpx, jacobi, none"
              + " and more, nested as in hx(nodal=bpx,smoother=chebyshev(degree=3)).")
  private String preconditioner = "auto";

  @Option(names = "--max-iterations", paramLabel = "N", description = "Default: 1000.")
  private int maxIterations = StoppingRule.DEFAULT.maxIterations();

  @Option(
      names = "--solution",
      paramLabel = "FILE",
      description = "Writes the solution: .mtx, or with a mesh also .vtu or .pvtu.")
  private @Nullable Path solutionFile;

  @Option(names = "--json", paramLabel = "FILE", description = "Writes the results as JSON.")
  private @Nullable Path jsonFile;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Sets up and solves N times, and reports the last.")
  private int repeats = 1;

  PreconditionerChoice choice() {
    return PreconditionerChoice.parse(preconditioner);
  }

  boolean isAutomatic() {
    return preconditioner.strip().equals("auto");
  }

  int maxIterations() {
    return maxIterations;
  }

  /** Collective. Finds now what would fail after a long solve. */
  void requireUsable(Communicator world, boolean hasMesh) {
    if (repeats < 1) {
      throw new BadInputException("--repeat must be at least 1, not %d", repeats);
    }
    if (solutionFile != null) {
      SolutionFile.requireWritable(world, solutionFile, hasMesh);
    }
    if (jsonFile != null) {
      SharedFile.requireWritable(world, jsonFile);
    }
  }

  /**
   * The result of the last repeat. The earlier ones are dropped at once, and their memory with
   * them.
   */
  <T> T repeated(Supplier<T> work) {
    for (int repeat = 1; repeat < repeats; repeat++) {
      Objects.requireNonNull(work.get());
    }
    return work.get();
  }

  void writeSolution(Phases phases, Consumer<Path> writer) {
    Path path = solutionFile;
    if (path != null) {
      phases.run(Phases.Phase.WRITE, () -> writer.accept(path));
    }
  }

  void writeJson(Communicator world, Supplier<String> json) {
    if (jsonFile != null) {
      SharedFile.writeText(world, jsonFile, json.get());
    }
  }
}
