package org.cochain.internal.cli.command;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.cochain.Eigensolver;
import org.cochain.Modes;
import org.cochain.SolverSettings;
import org.cochain.internal.cli.option.RunOptions;
import org.cochain.internal.cli.option.SystemOptions;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.report.Job;
import org.cochain.krylov.StopReason;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code eigen} command. */
@Command(
    name = "eigen",
    description =
        "Finds the lowest modes of alpha (du, dv) = lambda beta (u, v), on a mesh or from"
            + " matrices.")
public final class EigenCommand implements Subcommand {
  @Option(
      names = "--count",
      paramLabel = "N",
      description = "The number of modes, harmonic forms apart. Default: 5.")
  private int count = 5;

  @Mixin private final SystemOptions options = new SystemOptions();
  @Mixin private final RunOptions run = new RunOptions();

  @Override
  public int run(Job job) {
    SolverSettings settings = options.settings(run.settings()).monitor(job.console()::iteration);
    run.requireUsable(job.ranks(), options.hasMesh());
    Eigensolver solver = options.eigensolver(job).settings(settings);
    Modes modes =
        run.repeated(
            () -> {
              Eigensolver.Search search = job.time("setup", () -> solver.prepare(count));
              job.console().warnings(search.warnings());
              return job.time("solve", search::run);
            });
    job.printHeading(modes.unknowns(), modes.solver());
    print(modes, job.console());
    if (modes.eigenvalues().length > 0) {
      run.writeSolution(job, modes::write);
    }
    job.printTimes();
    run.json().write(job.ranks(), () -> facts(modes, job));
    return job.end(
        modes.converged(), "not converged: the iteration limit was reached; see --max-iterations");
  }

  private static void print(Modes modes, Console console) {
    console.print("mode  kind       eigenvalue        residual\n");
    int number = 0;
    for (Modes.Pair pair : modes.pairs()) {
      console.printf(
          "%4s  %-9s  %-16.10g  %.1e\n",
          pair.kind() == Modes.Kind.TRUE ? String.valueOf(++number) : "",
          kindOf(pair),
          pair.eigenvalue(),
          pair.relativeResidual());
    }
    console.printf(
        "\n%s after %d iterations; harmonic forms: %d\n",
        modes.converged() ? "converged" : "stopped", modes.iterations(), modes.harmonicForms());
  }

  private static Map<String, Object> facts(Modes modes, Job job) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("eigenvalues", Arrays.stream(modes.eigenvalues()).boxed().toList());
    facts.put("harmonicForms", modes.harmonicForms());
    facts.put("converged", modes.converged());
    facts.put(
        "reason", (modes.converged() ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT).name());
    facts.put("iterations", modes.iterations());
    facts.put("relativeResidual", modes.relativeResidual());
    facts.put("modes", modes.pairs().stream().map(EigenCommand::facts).toList());
    facts.put("unknowns", modes.unknowns());
    facts.putAll(job.facts(modes.solver()));
    return facts;
  }

  private static Map<String, Object> facts(Modes.Pair pair) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("eigenvalue", pair.eigenvalue());
    facts.put("kind", kindOf(pair));
    facts.put("relativeResidual", pair.relativeResidual());
    return facts;
  }

  private static String kindOf(Modes.Pair pair) {
    return pair.kind().name().toLowerCase(Locale.ROOT);
  }
}
