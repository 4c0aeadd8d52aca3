package org.cochain.internal.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.cochain.Adaptation;
import org.cochain.AdaptiveStep;
import org.cochain.Failures;
import org.cochain.Mesh;
import org.cochain.OutputFiles;
import org.cochain.Ranks;
import org.cochain.internal.cli.option.MeshOptions;
import org.cochain.internal.cli.option.RunOptions;
import org.cochain.internal.cli.option.SystemOptions;
import org.cochain.internal.cli.report.AdaptReport;
import org.cochain.internal.cli.report.Job;
import org.cochain.internal.cli.report.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code adapt} command. */
@Command(
    name = "adapt",
    description =
        "Refines a mesh where the error is largest, until a tolerance or a size is reached.")
public final class AdaptCommand implements Subcommand {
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
  private int steps = 200;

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
  public int run(Job job) {
    if (!options.hasMesh()) {
      throw Failures.badInput("adapt needs --mesh, since matrices cannot be refined");
    }
    adaptation(MeshOptions.standIn(job));
    run.requireUsable(job.ranks(), true);
    requireWritable(job.ranks(), "--series", series, "pvd");
    requireWritable(job.ranks(), "--plot", plot, "svg");
    Adaptation adaptation = adaptation(options.elements(job));
    AdaptReport report = new AdaptReport();
    AdaptiveStep last = run.repeated(() -> adaptation.run(step -> record(job, step, report)));

    job.console().warnings(last.warnings());
    job.console().print("\n");
    job.printHeading(last.unknowns(), last.solver());
    job.console().print(report.summary(last));
    run.writeSolution(job, last::write);
    run.json().write(job.ranks(), () -> report.facts(last, job.facts(last.solver())));
    return job.end(last.shortfall().isEmpty(), "stopped early: " + last.shortfall().orElse(""));
  }

  private Adaptation adaptation(Mesh mesh) {
    Adaptation loop = Adaptation.of(options.problem(mesh)).tolerance(tolerance).maxSteps(steps);
    loop = unknowns == null ? loop : loop.unknowns((long) Math.ceil(unknowns));
    loop = bulk == null ? loop : loop.theta(bulk);
    loop = strategyName == null ? loop : loop.strategy(strategyName);
    return loop.settings(options.settings(run.settings()));
  }

  private static void requireWritable(
      Ranks ranks, String option, @Nullable Path file, String extension) {
    if (file != null) {
      if (!file.toString().toLowerCase(Locale.ROOT).endsWith("." + extension)) {
        throw Failures.badInput("%s %s must end in .%s", option, file, extension);
      }
      OutputFiles.requireWritable(ranks, file);
    }
  }

  /**
   * Rewrites the index and the plot after each step, so that a run which is cut off leaves them
   * whole.
   */
  private void record(Job job, AdaptiveStep step, AdaptReport report) {
    report.add(step, job.console());
    if (series != null) {
      String stem = series.getFileName().toString().replaceFirst("\\.[^.]*$", "");
      List<String> names =
          IntStream.rangeClosed(0, step.number())
              .mapToObj(number -> Text.format("%s_%03d.vtu", stem, number))
              .toList();
      step.write(series.resolveSibling(names.get(step.number())));
      OutputFiles.writeSeries(job.ranks(), series, names);
    }
    if (plot != null) {
      OutputFiles.writeText(job.ranks(), plot, report.plot(step));
    }
    job.console().progress("step %d...", step.number() + 1);
  }
}
