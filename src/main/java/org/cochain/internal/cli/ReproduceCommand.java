package org.cochain.internal.cli;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.studies.Findings;
import org.cochain.internal.studies.PyramidStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code reproduce} command. */
@Command(
    name = "reproduce",
    description =
        "Runs a paper's experiments, prints what is expected beside what is found, and fails on a"
            + " miss.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ReproduceCommand implements Subcommand {
  private static final String PYRAMIDS = "pyramid-elements";

  @Parameters(paramLabel = "STUDY", description = "One of: " + PYRAMIDS + ".")
  private String study = "";

  @Option(
      names = "--levels",
      paramLabel = "L",
      description = "The finest level of refinement, from 3. Default: 5.")
  private int levels = 5;

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    if (!study.equals(PYRAMIDS)) {
      throw new BadInputException("there is no study '%s'; the studies are: %s", study, PYRAMIDS);
    }
    if (levels < 3) {
      throw new BadInputException("--levels must be at least 3, not %d", levels);
    }
    Findings findings = new Findings(console::print);
    PyramidStudy.run(world, levels, findings);
    console.print(findings.verdict());
    return findings.allHold() ? Main.DONE : Main.NOT_CONVERGED;
  }
}
