package org.cochain.internal.cli.scale;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.Preconditioner;
import org.cochain.internal.cli.launch.Engine;
import org.cochain.internal.cli.launch.Hostfile;
import org.cochain.internal.cli.launch.RankOptions;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.cli.report.Text;
import org.cochain.internal.comm.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code scale} command. */
@Command(
    name = "scale",
    description = "Runs a strong or weak scaling study, and reports it as CSV, JSON and HTML.")
public final class ScaleCommand {
  @Option(
      names = "--out",
      paramLabel = "FOLDER",
      required = true,
      description = "Holds the study. Runs that are in it already are not repeated.")
  private Path folder = Path.of("");

  @Option(
      names = "--study",
      paramLabel = "strong|weak",
      description = "Whether the mesh stays the same (default), or grows with the ranks.")
  private Study.@Nullable Kind kind;

  @Option(
      names = "--mesh",
      paramLabel = "M",
      split = ",",
      hideParamSyntax = true,
      description = "One mesh or a list. In a weak study, each is the mesh for the fewest ranks.")
  private List<String> meshes = new ArrayList<>();

  @Option(
      names = "--refine",
      paramLabel = "K",
      split = ",",
      hideParamSyntax = true,
      description = "One number of halvings, or a list.")
  private List<Integer> refinements = new ArrayList<>();

  @Option(
      names = "--pc",
      paramLabel = "SPEC",
      description = "One preconditioner or a list. Default: auto.")
  private List<String> preconditioners = new ArrayList<>();

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description =
          "Each run sets up and solves N times, and the last counts. Default: 2, a warm JVM.")
  private @Nullable Integer repeats;

  @Option(names = "--slurm", description = "Writes a Slurm script for each run, and starts none.")
  private boolean writesScripts;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "A line for those scripts, as in --sbatch=--time=30.")
  private List<String> directives = new ArrayList<>();

  @Option(names = "--collect", description = "Reports the runs that are there, and starts none.")
  private boolean collects;

  @Option(
      names = "--latency",
      paramLabel = "SECONDS",
      description = "Of a message, for the projection. Default: 2e-6.")
  private double latency = Network.DEFAULT.latency();

  @Option(
      names = "--bandwidth",
      paramLabel = "BYTES",
      description = "A second for each rank, for the projection. Default: 1e9.")
  private double bandwidth = Network.DEFAULT.bandwidth();

  @Parameters(paramLabel = "SOLVE-OPTION", description = "Any other options of solve.")
  private List<String> solveOptions = new ArrayList<>();

  /** Returns the exit status. The parser refuses a command line that is not valid. */
  public int run(RankOptions ranks, Consumer<String[]> parser, Console console) {
    if ((writesScripts && collects) || (!writesScripts && !directives.isEmpty())) {
      throw new BadInputException("--sbatch needs --slurm, and --collect excludes it");
    }
    Network network = new Network(latency, bandwidth);
    StudyFolder files = new StudyFolder(folder);
    Study study = isPlanned(ranks) ? plan(ranks, parser) : files.load();
    files.save(study);
    if (writesScripts) {
      Path submit = SlurmScripts.write(study, files, directives);
      console.printf(
          "submit the runs with\n  sh %s\nand when they are done,\n  %s\n",
          Text.quoted(submit.toString()),
          "cochain scale --collect --out " + Text.quoted(folder.toString()));
      return ExitStatus.DONE;
    }
    Optional<String> complaint =
        collects ? Optional.empty() : new StudyRunner(study, files, console::print).runMissing();
    Results results = new Results(study, files, network);
    files.report(results);
    console.print(results.table() + "\nthe report is " + files.reportPath() + "\n");
    complaint.or(results::shortfall).ifPresent(console::error);
    return complaint.isPresent()
        ? ExitStatus.BAD_INPUT
        : results.shortfall().isEmpty() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }

  /** Whether the options describe a study. If not, the one that is saved in the folder is meant. */
  private boolean isPlanned(RankOptions ranks) {
    return kind != null
        || repeats != null
        || ranks.placesRanks()
        || Stream.of(meshes, refinements, preconditioners, solveOptions)
            .anyMatch(list -> !list.isEmpty());
  }

  private Study plan(RankOptions ranks, Consumer<String[]> parser) {
    List<String> specs = preconditioners.stream().flatMap(ScaleCommand::topLevelItems).toList();
    specs.forEach(Preconditioner::of);
    if (solveOptions.stream().anyMatch(word -> word.matches("--(json|solution|profile)(=.*)?"))) {
      throw new BadInputException(
          "scale writes its own results: leave out --json, --solution and --profile");
    }
    List<String> options =
        new ArrayList<>(List.of("solve", "--profile", "--repeat", Objects.toString(repeats, "2")));
    options.addAll(solveOptions);
    // A misspelt option is found now, and not after a wait in a cluster's queue.
    parser.accept(options.toArray(String[]::new));
    if (meshes.isEmpty()
        && solveOptions.stream().noneMatch(word -> word.matches("--matrix(=.*)?"))) {
      throw new BadInputException("give either --mesh or --matrix; see 'cochain scale --help'");
    }
    Optional<Hostfile> hosts = ranks.hostfile();
    if (hosts.isPresent() && writesScripts) {
      throw new BadInputException("Slurm chooses the hosts: leave out --hostfile");
    }
    int most = hosts.map(Hostfile::slots).orElse(Runtime.getRuntime().availableProcessors());
    return new Plan(
            Objects.requireNonNullElse(kind, Study.Kind.STRONG),
            ranks.rankCounts().isEmpty()
                ? IntStream.iterate(1, count -> count <= most, count -> 2 * count).boxed().toList()
                : ranks.rankCounts(),
            meshes,
            refinements.isEmpty() ? List.of(0) : refinements,
            specs.isEmpty() ? List.of("auto") : specs,
            options)
        .study(
            ranks.engine(Engine.THREADS).toString(),
            hosts.map(file -> file.path().toString()).orElse(""));
  }

  /** Cuts a list at the commas that are outside brackets. */
  private static Stream<String> topLevelItems(String list) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at < list.length(); at++) {
      char symbol = list.charAt(at);
      depth += symbol == '(' ? 1 : symbol == ')' ? -1 : 0;
      if (symbol == ',' && depth == 0) {
        items.add(list.substring(start, at));
        start = at + 1;
      }
    }
    items.add(list.substring(start));
    return items.stream().map(String::strip);
  }
}
