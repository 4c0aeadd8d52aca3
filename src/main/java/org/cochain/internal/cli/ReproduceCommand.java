package org.cochain.internal.cli;

import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.studies.CoderivativeStudy;
import org.cochain.internal.studies.CohomologyStudy;
import org.cochain.internal.studies.Findings;
import org.cochain.internal.studies.HodgeStudy;
import org.cochain.internal.studies.IdealInterpolationStudy;
import org.cochain.internal.studies.MultilevelStudy;
import org.cochain.internal.studies.NaturalNormStudy;
import org.cochain.internal.studies.PyramidStudy;
import org.cochain.internal.studies.SplineStudy;
import org.cochain.internal.studies.TemplateStudy;
import org.cochain.internal.studies.TwoSetsStudy;
import org.cochain.internal.studies.VirtualStudy;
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
  private static final String MULTILEVEL = "multilevel-bisection";
  private static final String IDEAL = "ideal-interpolation-amg";
  private static final String HODGE = "auxiliary-hodge";
  private static final String COHOMOLOGY = "cohomology-magnetostatics";
  private static final String TEMPLATES = "polytopal-templates";
  private static final String TWO_SETS = "adaptive-hodge-laplacian";
  private static final String NATURAL = "adaptive-natural-norm";
  private static final String LOCAL = "local-coderivative";
  private static final String VIRTUAL = "virtual-element-hx";
  private static final String SPLINES = "spline-auxiliary-space";
  private static final String STUDIES =
      PYRAMIDS
          + ", "
          + MULTILEVEL
          + ", "
          + IDEAL
          + ", "
          + HODGE
          + ", "
          + COHOMOLOGY
          + ", "
          + TEMPLATES
          + ", "
          + TWO_SETS
          + ", "
          + NATURAL
          + ", "
          + LOCAL
          + ", "
          + VIRTUAL
          + ", "
          + SPLINES;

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
          "For " + HODGE + " and " + SPLINES + ", counts the iterations on the finest meshes too.")
  private boolean isFull;

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    if (levels < 3) {
      throw new BadInputException("--levels must be at least 3, not %d", levels);
    }
    Findings findings = new Findings(console::print);
    switch (study) {
      case PYRAMIDS -> PyramidStudy.run(world, levels, findings);
      case MULTILEVEL -> MultilevelStudy.run(world, levels, findings);
      case IDEAL -> IdealInterpolationStudy.run(world, levels, findings);
      case HODGE -> HodgeStudy.run(world, levels, isFull, findings);
      case COHOMOLOGY -> CohomologyStudy.run(world, levels, findings);
      case TEMPLATES -> TemplateStudy.run(world, levels, findings);
      case TWO_SETS -> TwoSetsStudy.run(world, levels, findings);
      case NATURAL -> NaturalNormStudy.run(world, levels, findings);
      case LOCAL -> CoderivativeStudy.run(world, levels, findings);
      case VIRTUAL -> VirtualStudy.run(world, levels, findings);
      case SPLINES -> SplineStudy.run(world, levels, isFull, findings);
      default ->
          throw new BadInputException(
              "there is no study '%s'; the studies are: %s", study, STUDIES);
    }
    console.print(findings.verdict());
    return findings.allHold() ? Main.DONE : Main.NOT_CONVERGED;
  }
}
