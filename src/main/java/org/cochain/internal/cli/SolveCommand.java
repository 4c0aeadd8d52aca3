package org.cochain.internal.cli;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.MeteredCommunicator;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.solver.DiscreteSystem;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.SystemSolver;
import org.cochain.internal.solver.spec.PreconditionerChoice;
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

  @Mixin private final RunOptions run = new RunOptions();

  @Option(
      names = "--profile",
      description = "Counts time, messages, bytes and reductions for each rank and level.")
  private boolean isProfiled;

  @Override
  public int run(Communicator ranks, Engine engine, Console console) {
    Communicator world = isProfiled ? new MeteredCommunicator(ranks) : ranks;
    PreconditionerChoice choice = run.choice();
    StoppingRule rule = options.rule(run.maxIterations());
    run.requireUsable(world, options.hasMesh());
    Phases phases = new Phases(world, console);
    DiscreteSystem system = options.obtain(world, phases, console).system();
    Run last = run.repeated(() -> solve(system, choice, rule, phases, console));
    SolveReport report = new SolveReport(system, engine, last.tree, last.columns, phases);
    console.print(report.summary());
    run.writeSolution(
        phases,
        path ->
            SolutionFile.write(
                path, system, last.columns.stream().map(SolveReport.Column::solution).toList()));
    console.print(phases.table());
    Optional<Profile.Summary> profile = phases.profile().map(Profile::summary);
    profile.ifPresent(summary -> console.print(summary.table()));
    run.writeJson(world, () -> report.json(profile));
    report.failure().ifPresent(console::error);
    return report.failure().isEmpty() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private record Run(Description tree, List<SolveReport.Column> columns) {}

  private Run solve(
      DiscreteSystem system,
      PreconditionerChoice choice,
      StoppingRule rule,
      Phases phases,
      Console console) {
    SystemSolver solver =
        phases.call(
            Phases.Phase.SETUP, () -> SystemSolver.of(system, choice, options.krylov(), false));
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
                    console.iteration(iteration, residual);
                  },
                  options.projectsLoad());
          return new SolveReport.Column(
              outcome.solution(), outcome.result(), outcome.removedLoad(), history.toDoubleArray());
        };
    List<SolveReport.Column> columns =
        phases.call(Phases.Phase.SOLVE, () -> system.loads().stream().map(solveFor).toList());
    phases.profile().ifPresent(profile -> profile.noteMemoryOf(system, solver));
    return new Run(solver.describe(), columns);
  }
}
