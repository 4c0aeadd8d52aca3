package org.cochain.internal.cli;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Optional;
import org.cochain.Failures;
import org.cochain.Preconditioner;
import org.cochain.internal.cli.command.AdaptCommand;
import org.cochain.internal.cli.command.CheckCommand;
import org.cochain.internal.cli.command.EigenCommand;
import org.cochain.internal.cli.command.ExportCommand;
import org.cochain.internal.cli.command.MagnetostaticsCommand;
import org.cochain.internal.cli.command.PartitionCommand;
import org.cochain.internal.cli.command.SolveCommand;
import org.cochain.internal.cli.command.Subcommand;
import org.cochain.internal.cli.launch.RankOptions;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.reproduce.ReproduceCommand;
import org.cochain.internal.cli.scale.ScaleCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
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
  @Mixin private final RankOptions rankOptions = new RankOptions();

  private Object command = new SolveCommand();

  private Invocation() {}

  /** Returns nothing if the arguments ask for help or the version, which it prints. */
  static Optional<Invocation> parse(String[] arguments, Console console) {
    Invocation invocation = new Invocation();
    CommandLine parser = new CommandLine(invocation);
    String version = Invocation.class.getPackage().getImplementationVersion();
    parser.getCommandSpec().version("cochain " + (version == null ? "(not packaged)" : version));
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
            new CommandLine(new ScaleCommand()).setUnmatchedOptionsArePositionalParams(true))
        .addSubcommand(new ReproduceCommand())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(help));
    // A command has too many options to list in its synopsis.
    for (CommandLine command : parser.getSubcommands().values()) {
      command.getCommandSpec().usageMessage().abbreviateSynopsis(true);
    }
    try {
      ParseResult result = parser.parseArgs(arguments);
      if (result.hasSubcommand() && result.subcommand().isUsageHelpRequested()) {
        listMethods(result.subcommand().commandSpec());
      }
      if (CommandLine.printHelpIfRequested(result)) {
        console.print(help.toString());
        return Optional.empty();
      }
      if (!result.hasSubcommand()) {
        throw Failures.badInput(
            "name a command, as in 'cochain solve --mesh cube:16 --space curl'; see 'cochain"
                + " --help'");
      }
      invocation.command = result.subcommand().commandSpec().userObject();
      return Optional.of(invocation);
    } catch (ParameterException e) {
      throw Failures.badInput(
          "%s; see '%s --help'",
          String.valueOf(e.getMessage()), e.getCommandLine().getCommandSpec().qualifiedName());
    }
  }

  /** Ends the help of a command that takes {@code --pc} with the methods that it can name. */
  private static void listMethods(CommandSpec command) {
    if (command.findOption("--pc") != null) {
      String table =
          "\nThe methods of --pc, with their settings:\n" + Preconditioner.help().indent(2);
      // A footer would be wrapped at the width of the help, which breaks the table.
      command.usageMessage().sectionMap().put(UsageMessageSpec.SECTION_KEY_FOOTER, help -> table);
    }
  }

  RankOptions rankOptions() {
    return rankOptions;
  }

  /** A {@link Subcommand}, or one of the two that need more than the public API has. */
  Object command() {
    return command;
  }
}
