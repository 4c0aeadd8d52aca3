package org.cochain.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.io.VtkFile;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.Formulation;
import org.cochain.internal.solver.adapt.AdaptiveLoop;
import org.cochain.internal.solver.adapt.Goal;
import org.cochain.internal.solver.adapt.Step;
import org.cochain.internal.solver.adapt.Strategy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code adapt} command. */
@Command(
    name = "adapt",
    description =
        "Refines a mesh where the error is largest, until a tolerance or a size is reached.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class AdaptCommand implements Subcommand {
  @Option(
      names = "--tolerance",
      paramLabel = "E",
      description = "Ends once the estimate of the error is at most E.")
  private double tolerance;

  @Option(
      names = "--unknowns",
      paramLabel = "N",
      description = "Ends on the first mesh with N unknowns. Default, without a tolerance: 1e5.")
  private @Nullable Double unknowns;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "The most refinements. Default: 200.")
  private int steps = Goal.DEFAULT.steps();

  @Option(
      names = "--theta",
      paramLabel = "T",
      description =
          "The share of the squared estimate that the marked cells hold; 1 refines all. Default:"
              + " 0.8, or 0.5 beyond order 1.")
  private @Nullable Double bulk;

  @Option(
      names = "--strategy",
      paramLabel = "S",
      description =
          "The estimator and its marking: residual, natural, smooth-load, load-first, two-sets or"
              + " one-set. Default: the first that suits the problem.")
  private @Nullable String strategyName;

  @Option(
      names = "--series",
      paramLabel = "FILE.pvd",
      description = "Writes every step, as a time series for ParaView.")
  private @Nullable Path series;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Plots the estimate against the unknowns.")
  private @Nullable Path plot;

  @Mixin private final SystemOptions options = new SystemOptions();
  @Mixin private final RunOptions run = new RunOptions();

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    if (!options.hasMesh()) {
      throw new BadInputException("adapt needs --mesh, since matrices cannot be refined");
    }
    Goal goal =
        new Goal(tolerance, unknowns == null ? null : (long) Math.ceil(unknowns), steps, bulk);
    Formulation problem = options.formulation();
    Strategy strategy = Strategy.of(strategyName, problem);
    AdaptiveLoop.Solving solving =
        new AdaptiveLoop.Solving(
            run.isAutomatic() ? null : run.choice(),
            options.krylov(),
            options.rule(run.maxIterations()),
            options.projectsLoad());
    run.requireUsable(world, true);
    requireWritable(world, "--series", series, "pvd");
    requireWritable(world, "--plot", plot, "svg");
    Phases phases = new Phases(world, console);
    Hierarchy meshes = options.meshes(world, phases, console);
    AdaptReport report = new AdaptReport(strategy);
    AdaptiveLoop.Result result =
        run.repeated(
            () ->
                AdaptiveLoop.run(
                    meshes,
                    problem,
                    strategy,
                    goal,
                    solving,
                    step -> {
                      console.print(report.add(step));
                      record(world, step, report);
                      console.progress("step %d...", step.number() + 1);
                    }));
    Step last = result.last();
    result.warnings().forEach(console::warning);
    console.print(
        "\n" + SolveReport.heading(last.system(), engine, last.tree()) + report.summary());
    run.writeSolution(phases, last::write);
    run.writeJson(world, () -> report.json(result, phases.facts(engine, last.tree())));
    result.shortfall().ifPresent(reason -> console.error("stopped early: " + reason));
    return result.shortfall().isEmpty() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private static void requireWritable(
      Communicator world, String option, @Nullable Path file, String extension) {
    if (file != null) {
      if (!file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension)) {
        throw new BadInputException("%s %s must end in .%s", option, file, extension);
      }
      SharedFile.requireWritable(world, file);
    }
  }

  /**
   * Rewrites the index and the plot after each step, so that a run which is cut off leaves them
   * whole.
   */
  private void record(Communicator world, Step step, AdaptReport report) {
    if (series != null) {
      String stem = series.getFileName().toString().replaceFirst("\\.[^.]*$", "");
      List<String> names =
          IntStream.rangeClosed(0, step.number())
              .mapToObj(number -> String.format(Locale.ROOT, "%s_%03d.vtu", stem, number))
              .toList();
      step.write(series.resolveSibling(names.get(step.number())));
      VtkFile.writeSeries(world, series, names);
    }
    if (plot != null) {
      SharedFile.writeText(world, plot, report.plot());
    }
  }
}
