package org.cochain.internal.cli.option;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cochain.Failures;
import org.cochain.OutputFiles;
import org.cochain.Preconditioner;
import org.cochain.Ranks;
import org.cochain.SolverSettings;
import org.cochain.internal.cli.report.Job;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how a command iterates, and where its results go. */
public final class RunOptions {
  @Option(
      names = "--pc",
      paramLabel = "SPEC",
      description =
          "The preconditioner: auto (default), amg, hx, edge-amg, hodge, vcycle, bpx, jacobi, none"
              + " and more, nested as in hx(nodal=bpx,smoother=chebyshev(degree=3)).")
  private String preconditioner = "auto";

  @Option(names = "--max-iterations", paramLabel = "N", description = "Default: 1000.")
  private int maxIterations = 1000;

  @Option(
      names = "--solution",
      paramLabel = "FILE",
      description = "Writes the solution: .mtx, or with a mesh also .vtu or .pvtu.")
  private @Nullable Path solutionFile;

  @Mixin private final JsonOption json = new JsonOption();

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Sets up and solves N times, and reports the last.")
  private int repeats = 1;

  /** A command builds each solver once, so none keeps what only a refresh would use. */
  public SolverSettings settings() {
    SolverSettings settings = SolverSettings.DEFAULT.withoutReuse().maxIterations(maxIterations);
    // Left unset, auto lets adapt grow one V-cycle with its meshes.
    return preconditioner.strip().equals("auto")
        ? settings
        : settings.preconditioner(Preconditioner.of(preconditioner));
  }

  /** Collective. Finds now what would fail after a long solve. */
  public void requireUsable(Ranks ranks, boolean hasMesh) {
    if (repeats < 1) {
      throw Failures.badInput("--repeat must be at least 1, not %d", repeats);
    }
    if (solutionFile != null) {
      OutputFiles.requireSolutionFile(ranks, solutionFile, hasMesh);
    }
    json.requireWritable(ranks);
  }

  /**
   * The result of the last repeat. The earlier ones are dropped at once, and their memory with
   * them.
   */
  public <T> T repeated(Supplier<T> work) {
    for (int repeat = 1; repeat < repeats; repeat++) {
      Objects.requireNonNull(work.get());
    }
    return work.get();
  }

  public void writeSolution(Job job, Consumer<Path> writer) {
    Path path = solutionFile;
    if (path != null) {
      job.stopwatch().run("write", () -> writer.accept(path));
    }
  }

  public JsonOption json() {
    return json;
  }
}
