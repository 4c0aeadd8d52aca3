package org.cochain.internal.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.LinearSystem;
import org.cochain.Profile;
import org.cochain.Solution;
import org.cochain.Solver;
import org.cochain.SolverSettings;
import org.cochain.internal.cli.option.RunOptions;
import org.cochain.internal.cli.option.SystemOptions;
import org.cochain.internal.cli.report.Job;
import org.cochain.internal.cli.report.ProfileReport;
import org.cochain.internal.cli.report.SolveReport;
import org.cochain.krylov.Monitor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code solve} command. */
@Command(
    name = "solve",
    description =
        "Solves alpha (du, dv) + beta (u, v) = (f, v) on a mesh, or a system given as matrices.")
public final class SolveCommand implements Subcommand {
  @Mixin private final SystemOptions options = new SystemOptions();

  @Mixin private final RunOptions run = new RunOptions();

  @Option(
      names = "--profile",
      description = "Counts time, messages, bytes and reductions for each rank and level.")
  private boolean isProfiled;

  /** What is kept of a solver, so that its memory is free for the next repeat and for writing. */
  private record Outcome(String solver, SolveReport report, Optional<Profile.Figure> heldBytes) {}

  @Override
  public int run(Job given) {
    Job job = isProfiled ? given.profiled() : given;
    SolverSettings settings = options.settings(run.settings());
    run.requireUsable(job.ranks(), options.hasMesh());
    LinearSystem system = options.system(job);
    Outcome last = run.repeated(() -> solve(job, system, settings));
    SolveReport report = last.report;

    job.printHeading(system.unknowns(), last.solver);
    report.print(job.console());
    run.writeSolution(job, path -> Solution.write(path, report.columns()));
    job.printTimes();
    Map<String, Object> facts = report.facts(system.unknowns(), job.facts(last.solver));
    if (last.heldBytes.isPresent()) {
      ProfileReport profile = new ProfileReport(job.stopwatch().profiles(), last.heldBytes.get());
      profile.print(job.console());
      facts.put("profile", profile.facts());
    }
    run.json().write(job.ranks(), () -> facts);
    return job.end(report.worst().converged(), "not converged: " + report.shortfall());
  }

  private Outcome solve(Job job, LinearSystem system, SolverSettings settings) {
    Solver solver = job.time("setup", () -> Solver.of(system, settings));
    job.console().warnings(solver.warnings());
    List<List<Double>> histories = new ArrayList<>();
    Monitor monitor =
        (iteration, residual) -> {
          if (iteration == 0) {
            histories.add(new ArrayList<>());
          }
          histories.get(histories.size() - 1).add(residual);
          job.console().iteration(iteration, residual);
        };
    List<Solution> columns = job.time("solve", solver.monitor(monitor)::solveEach);
    return new Outcome(
        solver.toString(),
        new SolveReport(columns, histories),
        isProfiled ? Optional.of(solver.heldBytes()) : Optional.empty());
  }
}
