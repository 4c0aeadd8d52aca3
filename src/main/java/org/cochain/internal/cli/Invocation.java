package org.cochain.internal.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Objects;
import java.util.Optional;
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
      description = "The number of ranks. Default: one for each core.")
  private @Nullable Integer ranks;

  @Option(
      names = "--engine",
      paramLabel = "threads|mpi",
      scope = ScopeType.INHERIT,
      description = "What the ranks are. Default: threads, or mpi when started by mpirun or srun.")
  private @Nullable Engine engine;

  private Subcommand command = new SolveCommand();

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
        .addSubcommand(new EigenCommand())
        .addSubcommand(new MagnetostaticsCommand())
        .addSubcommand(new CheckCommand())
        .addSubcommand(new PartitionCommand())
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
      invocation.command = (Subcommand) result.subcommand().commandSpec().userObject();
      return Optional.of(invocation);
    } catch (ParameterException e) {
      throw new BadInputException(
          "%s; see '%s --help'",
          String.valueOf(e.getMessage()), e.getCommandLine().getCommandSpec().qualifiedName());
    }
  }

  int ranks(int otherwise) {
    return Objects.requireNonNullElse(ranks, otherwise);
  }

  Engine engine(Engine otherwise) {
    return Objects.requireNonNullElse(engine, otherwise);
  }

  Subcommand command() {
    return command;
  }
}
