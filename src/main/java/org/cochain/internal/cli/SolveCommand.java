package org.cochain.internal.cli;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code solve} command. */
@Command(
    name = "solve",
    description =
        "Solves alpha (du, dv) + beta (u, v) = (f, v) on a mesh, or a system given as matrices.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SolveCommand implements Subcommand {
  @Mixin private final SystemOptions options = new SystemOptions();

  @Option(
      names = "--pc",
      paramLabel = "SPEC",
      description =
          "The preconditioner: auto (default), amg, hx, edge-amg, vcycle, bpx, jacobi, none and"
              + " more, nested as in hx(nodal=bpx,smoother=chebyshev(degree=3)).")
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

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    PreconditionerChoice choice = PreconditionerChoice.parse(preconditioner);
    StoppingRule rule = options.rule(maxIterations);
    requireUsableOptions(world);
    Phases phases = new Phases(world, console);
    AssembledSystem system = options.obtain(world, phases, console);
    for (int repeat = 1; repeat < repeats; repeat++) {
      solve(system, choice, rule, phases, console);
    }
    Run run = solve(system, choice, rule, phases, console);

    SolveReport report = new SolveReport(system, engine, run.tree, run.columns, phases);
    console.print(report.summary());
    Path solutionPath = solutionFile;
    if (solutionPath != null) {
      phases.run(
          Phases.Phase.WRITE,
          () ->
              SolutionFile.write(
                  solutionPath,
                  system,
                  run.columns.stream().map(SolveReport.Column::solution).toList()));
    }
    console.print(phases.table());
    if (jsonFile != null) {
      SharedFile.writeText(world, jsonFile, report.json());
    }
    report.failure().ifPresent(console::error);
    return report.failure().isEmpty() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private void requireUsableOptions(Communicator world) {
    boolean hasMesh = options.hasMesh();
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

  private record Run(Description tree, List<SolveReport.Column> columns) {}

  private Run solve(
      AssembledSystem system,
      PreconditionerChoice choice,
      StoppingRule rule,
      Phases phases,
      Console console) {
    PreparedSolver solver =
        phases.call(Phases.Phase.SETUP, () -> new PreparedSolver(system, choice, options.krylov()));
    solver.warnings().forEach(console::warning);
    Function<Vector, SolveReport.Column> solveFor =
        load -> {
          DoubleArrayList history = new DoubleArrayList();
          PreparedSolver.Outcome outcome =
              solver.solve(
                  system,
                  load,
                  rule,
                  (iteration, residual) -> {
                    history.add(residual);
                    console.progress("iteration %d: relative residual %.2e", iteration, residual);
                  },
                  options.projectsLoad());
          return new SolveReport.Column(
              outcome.solution(), outcome.result(), outcome.removedLoad(), history.toDoubleArray());
        };
    return new Run(
        solver.describe(),
        phases.call(Phases.Phase.SOLVE, () -> system.loads().stream().map(solveFor).toList()));
  }
}
