package org.cochain.internal.cli;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.SystemFiles;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.krylov.Krylov;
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
  @Mixin private final MeshOptions meshOptions = new MeshOptions();
  @Mixin private final ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private final MatrixOptions matrixOptions = new MatrixOptions();

  @Option(
      names = "--pc",
      paramLabel = "SPEC",
      description =
          "The preconditioner: auto (default), amg, hx, vcycle, wcycle, bpx, jacobi, none and more,"
              + " nested as in hx(nodal=bpx,smoother=chebyshev(degree=3)).")
  private String preconditioner = "auto";

  @Option(
      names = "--krylov",
      paramLabel = "cg|minres|gmres",
      description = "The Krylov method. Default: cg, or minres for a problem of two fields.")
  private @Nullable Krylov krylov;

  @Option(
      names = "--rtol",
      paramLabel = "R",
      description = "The tolerance on |b - A x| / |b| in the 2-norm. Default: 1e-8.")
  private double tolerance = StoppingRule.DEFAULT.relativeTolerance();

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
    StoppingRule rule = new StoppingRule(tolerance, maxIterations);
    requireUsableOptions(world);
    Phases phases = new Phases(world, console);
    AssembledSystem system = obtainSystem(world, phases, console);
    for (int repeat = 1; repeat < repeats; repeat++) {
      solve(system, choice, rule, phases, console);
    }
    Run run = solve(system, choice, rule, phases, console);
    run.warnings.forEach(console::warning);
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
    if (meshOptions.isGiven() == matrixOptions.files().isPresent()) {
      throw new BadInputException("give either --mesh or --matrix; see 'cochain solve --help'");
    }

    if (repeats < 1) {
      throw new BadInputException("--repeat must be at least 1, not %d", repeats);
    }
    if (solutionFile != null) {
      SolutionFile.requireWritable(world, solutionFile, meshOptions.isGiven());
    }
    if (jsonFile != null) {
      SharedFile.requireWritable(world, jsonFile);
    }
  }

  private AssembledSystem obtainSystem(Communicator world, Phases phases, Console console) {
    Optional<SystemFiles> files = matrixOptions.files();
    if (files.isPresent()) {
      problemOptions.requireFit(files.get(), meshOptions);
      return phases.call(Phases.Phase.READ, () -> files.get().read(world));
    }
    Function<Hierarchy, AssembledSystem> assembler = problemOptions.assembler();
    Hierarchy meshes =
        phases.call(
            Phases.Phase.READ,
            () -> meshOptions.distribute(world, console, problemOptions.refinements()));
    return phases.call(Phases.Phase.ASSEMBLY, () -> assembler.apply(meshes));
  }

  private record Run(Description tree, List<String> warnings, List<SolveReport.Column> columns) {}

  private Run solve(
      AssembledSystem system,
      PreconditionerChoice choice,
      StoppingRule rule,
      Phases phases,
      Console console) {
    PreparedSolver solver =
        phases.call(Phases.Phase.SETUP, () -> new PreparedSolver(system, choice, krylov));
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
                  });
          return new SolveReport.Column(
              outcome.solution(), outcome.result(), history.toDoubleArray());
        };
    return new Run(
        solver.describe(),
        solver.warnings(),
        phases.call(Phases.Phase.SOLVE, () -> system.loads().stream().map(solveFor).toList()));
  }
}
