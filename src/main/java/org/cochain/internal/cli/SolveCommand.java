package org.cochain.internal.cli;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.nio.file.Path;
import java.util.Optional;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.PreconditionerChoice;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.SystemFiles;
import org.cochain.krylov.Monitor;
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
          "The preconditioner: auto (default), amg, hx, jacobi or none, with settings as in"
              + " hx(smoother=chebyshev(degree=3)).")
  private String preconditioner = "auto";

  @Option(names = "--krylov", paramLabel = "cg", description = "The Krylov method.")
  private String krylov = "cg";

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
    DeRhamSystem system = obtainSystem(world, phases, console);
    for (int repeat = 1; repeat < repeats; repeat++) {
      solve(system, choice, rule, phases, console);
    }
    Run run = solve(system, choice, rule, phases, console);
    SolveReport report =
        new SolveReport(system, engine, run.tree, run.outcome.result(), run.history, phases);
    console.print(report.summary());
    Path solutionPath = solutionFile;
    if (solutionPath != null) {
      phases.run(
          Phases.Phase.WRITE,
          () -> SolutionFile.write(solutionPath, system, run.outcome.solution()));
    }
    console.print(phases.table());
    if (jsonFile != null) {
      SharedFile.writeText(world, jsonFile, report.json());
    }
    report.failure().ifPresent(console::error);
    return run.outcome.result().converged() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private void requireUsableOptions(Communicator world) {
    if (meshOptions.isGiven() == matrixOptions.files().isPresent()) {
      throw new BadInputException("give either --mesh or --matrix; see 'cochain solve --help'");
    }
    if (!krylov.equals("cg")) {
      throw new BadInputException("--krylov is '%s', but the only method is cg", krylov);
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

  private DeRhamSystem obtainSystem(Communicator world, Phases phases, Console console) {
    Optional<SystemFiles> files = matrixOptions.files();
    if (files.isPresent()) {
      problemOptions.requireFit(files.get(), meshOptions);
      return phases.call(Phases.Phase.READ, () -> files.get().read(world));
    }
    WeakForm form = problemOptions.form();
    DistributedMesh mesh =
        phases.call(
            Phases.Phase.READ,
            () -> meshOptions.distribute(world, console, problemOptions.refinements()).finest());
    return phases.call(Phases.Phase.ASSEMBLY, () -> DeRhamSystem.assemble(mesh, form));
  }

  private record Run(Description tree, PreparedSolver.Outcome outcome, double[] history) {}

  private static Run solve(
      DeRhamSystem system,
      PreconditionerChoice choice,
      StoppingRule rule,
      Phases phases,
      Console console) {
    PreparedSolver solver =
        phases.call(Phases.Phase.SETUP, () -> new PreparedSolver(system, choice));
    DoubleArrayList history = new DoubleArrayList();
    Monitor monitor =
        (iteration, residual) -> {
          history.add(residual);
          console.progress("iteration %d: relative residual %.2e", iteration, residual);
        };
    return new Run(
        solver.describe(),
        phases.call(Phases.Phase.SOLVE, () -> solver.solve(rule, monitor)),
        history.toDoubleArray());
  }
}
