package org.cochain.internal.cli.reproduce;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.cochain.internal.cli.report.Console;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.studies.adaptive.NaturalNormStudy;
import org.cochain.internal.studies.adaptive.TwoSetsStudy;
import org.cochain.internal.studies.coderivative.CoderivativeStudy;
import org.cochain.internal.studies.cohomology.CohomologyStudy;
import org.cochain.internal.studies.edgeamg.IdealInterpolationStudy;
import org.cochain.internal.studies.elements.PyramidStudy;
import org.cochain.internal.studies.elements.TemplateStudy;
import org.cochain.internal.studies.hodge.HodgeStudy;
import org.cochain.internal.studies.multilevel.MultilevelStudy;
import org.cochain.internal.studies.spline.SplineStudy;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.virtual.VirtualStudy;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code reproduce} command. */
@Command(
    name = "reproduce",
    description =
        "Runs a paper's experiments, prints what is expected beside what is found, and fails on a"
            + " miss.")
public final class ReproduceCommand {
  @Parameters(
      paramLabel = "STUDY",
      completionCandidates = Names.class,
      description = "One of: ${COMPLETION-CANDIDATES}.")
  private String study = "";

  @Option(
      names = "--levels",
      paramLabel = "L",
      description = "The finest level of refinement, from 3. Default: 5.")
  private int levels = 5;

  @Option(
      names = "--full",
      description =
          "For auxiliary-hodge and spline-auxiliary-space, counts the iterations on the finest"
              + " meshes too.")
  private boolean isFull;

  private interface Study {
    void run(Communicator world, int levels, Findings findings);
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return studies(false).keySet().iterator();
    }
  }

  private static Map<String, Study> studies(boolean isFull) {
    Map<String, Study> table = new LinkedHashMap<>();
    table.put("pyramid-elements", PyramidStudy::run);
    table.put("multilevel-bisection", MultilevelStudy::run);
    table.put("ideal-interpolation-amg", IdealInterpolationStudy::run);
    table.put("auxiliary-hodge", (world, l, out) -> HodgeStudy.run(world, l, isFull, out));
    table.put("cohomology-magnetostatics", CohomologyStudy::run);
    table.put("polytopal-templates", TemplateStudy::run);
    table.put("adaptive-hodge-laplacian", TwoSetsStudy::run);
    table.put("adaptive-natural-norm", NaturalNormStudy::run);
    table.put("local-coderivative", CoderivativeStudy::run);
    table.put("virtual-element-hx", VirtualStudy::run);
    table.put("spline-auxiliary-space", (world, l, out) -> SplineStudy.run(world, l, isFull, out));
    return table;
  }

  /** Collective. Returns the exit status. */
  public int run(Communicator world, Console console) {
    if (levels < 3) {
      throw new BadInputException("--levels must be at least 3, not %d", levels);
    }
    Study chosen = studies(isFull).get(study);
    if (chosen == null) {
      throw new BadInputException(
          "there is no study '%s'; the studies are: %s", study, String.join(", ", new Names()));
    }
    Findings findings = new Findings(console::print);
    chosen.run(world, levels, findings);
    console.print(findings.verdict());
    return findings.allHold() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
