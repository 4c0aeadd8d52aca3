package org.cochain.internal.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cochain.internal.cli.launch.Hostfile;
import org.cochain.internal.comm.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The parsed command line: the options for the engine, and the command. */
@Command(
    name = "cochain",
    description = "Solves H1, H(curl) and H(div) systems in parallel.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false)
final class Invocation {
  @Option(
      names = "--ranks",
      paramLabel = "N",
      scope = ScopeType.INHERIT,
      split = ",",
      hideParamSyntax = true,
      description =
          "The number of ranks, or for scale a list of them. Default: one for each core or slot.")
  private List<Integer> ranks = new ArrayList<>();

  @Option(
      names = "--engine",
      paramLabel = "threads|mpi|mpj",
      scope = ScopeType.INHERIT,
      description = "What the ranks are. Default: threads, or mpi when started by mpirun or srun.")
  private @Nullable Engine engine;

  @Option(
      names = "--hostfile",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Starts the ranks of mpi or mpj on these hosts; each line is 'HOST slots=N'.")
  private @Nullable Path hostfile;

  private final ScaleCommand scale = new ScaleCommand();
  private Subcommand command = new SolveCommand();
  private boolean isStudy;

  private Invocation() {}

  /** Returns nothing if the arguments ask for help or the version, which it prints. */
  static Optional<Invocation> parse(String[] arguments, Console console) {
    Invocation invocation = new Invocation();
    CommandLine parser = new CommandLine(invocation);
    parser
        .getCommandSpec()
        .version(
            "cochain "
                + Objects.requireNonNullElse(
                    Invocation.class.getPackage().getImplementationVersion(), "(not packaged)"));
    StringWriter help = new StringWriter();
    parser
        .addSubcommand(invocation.command)
        .addSubcommand(new AdaptCommand())
        .addSubcommand(new EigenCommand())
        .addSubcommand(new MagnetostaticsCommand())
        .addSubcommand(new CheckCommand())
        .addSubcommand(new PartitionCommand())
        .addSubcommand(new ExportCommand())
        .addSubcommand(
            new CommandLine(invocation.scale).setUnmatchedOptionsArePositionalParams(true))
        .addSubcommand(new ReproduceCommand())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(help));
    try {
      ParseResult result = parser.parseArgs(arguments);
      if (CommandLine.printHelpIfRequested(result)) {
        console.print(help.toString());
        return Optional.empty();
      }
      if (!result.hasSubcommand()) {
        throw new BadInputException(
            "name a command, as in 'cochain solve --mesh cube:16 --space curl'; see 'cochain"
                + " --help'");
      }
      if (result.subcommand().commandSpec().userObject() instanceof Subcommand command) {
        invocation.command = command;
      } else {
        invocation.isStudy = true;
      }
      return Optional.of(invocation);
    } catch (ParameterException e) {
      throw new BadInputException(
          "%s; see '%s --help'",
          String.valueOf(e.getMessage()), e.getCommandLine().getCommandSpec().qualifiedName());
    }
  }

  int ranks(int otherwise) {
    if (ranks.size() > 1) {
      throw new BadInputException(
          "--ranks takes one number, but has %s; only scale takes a list", ranks);
    }
    return ranks.isEmpty() ? otherwise : ranks.get(0);
  }

  List<Integer> rankCounts() {
    return ranks;
  }

  /** Whether any option says how many ranks there are, or where. */
  boolean placesRanks() {
    return !ranks.isEmpty() || engine != null || hostfile != null;
  }

  Optional<Hostfile> hostfile() {
    if (hostfile != null && engine(Engine.THREADS) == Engine.THREADS) {
      throw new BadInputException("--hostfile needs --engine mpi or --engine mpj");
    }
    return Optional.ofNullable(hostfile).map(Hostfile::read);
  }

  /** The one command that starts jobs, in place of running in one. */
  Optional<ScaleCommand> study() {
    return isStudy ? Optional.of(scale) : Optional.empty();
  }

  Engine engine(Engine otherwise) {
    return Objects.requireNonNullElse(engine, otherwise);
  }

  Subcommand command() {
    return command;
  }
}
