package org.cochain.internal.cli.reproduce;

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
  /** Keep these in step with the cases of {@link #run}. */
  private static final String STUDIES =
      "pyramid-elements, multilevel-bisection, ideal-interpolation-amg, auxiliary-hodge,"
          + " cohomology-magnetostatics, polytopal-templates, adaptive-hodge-laplacian,"
          + " adaptive-natural-norm, local-coderivative, virtual-element-hx,"
          + " spline-auxiliary-space";

  @Parameters(paramLabel = "STUDY", description = "One of: " + STUDIES + ".")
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

  /** Collective. Returns the exit status. */
  public int run(Communicator world, Console console) {
    if (levels < 3) {
      throw new BadInputException("--levels must be at least 3, not %d", levels);
    }
    Findings findings = new Findings(console::print);
    switch (study) {
      case "pyramid-elements" -> PyramidStudy.run(world, levels, findings);
      case "multilevel-bisection" -> MultilevelStudy.run(world, levels, findings);
      case "ideal-interpolation-amg" -> IdealInterpolationStudy.run(world, levels, findings);
      case "auxiliary-hodge" -> HodgeStudy.run(world, levels, isFull, findings);
      case "cohomology-magnetostatics" -> CohomologyStudy.run(world, levels, findings);
      case "polytopal-templates" -> TemplateStudy.run(world, levels, findings);
      case "adaptive-hodge-laplacian" -> TwoSetsStudy.run(world, levels, findings);
      case "adaptive-natural-norm" -> NaturalNormStudy.run(world, levels, findings);
      case "local-coderivative" -> CoderivativeStudy.run(world, levels, findings);
      case "virtual-element-hx" -> VirtualStudy.run(world, levels, findings);
      case "spline-auxiliary-space" -> SplineStudy.run(world, levels, isFull, findings);
      default ->
          throw new BadInputException(
              "there is no study '%s'; the studies are: %s", study, STUDIES);
    }
    console.print(findings.verdict());
    return findings.allHold() ? ExitStatus.DONE : ExitStatus.NOT_CONVERGED;
  }
}
