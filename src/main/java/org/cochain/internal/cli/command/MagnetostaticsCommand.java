package org.cochain.internal.cli.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.Failures;
import org.cochain.MagneticField;
import org.cochain.Mesh;
import org.cochain.ScalarPotential;
import org.cochain.SolverSettings;
import org.cochain.internal.cli.option.MeshOptions;
import org.cochain.internal.cli.option.RunOptions;
import org.cochain.internal.cli.option.TaggedValues;
import org.cochain.internal.cli.report.Job;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code magnetostatics} command. */
@Command(
    name = "magnetostatics",
    description =
        "Solves curl H = J, div(mu H) = 0 and mu H.n = 0 with a scalar potential, on a domain of"
            + " any topology.")
public final class MagnetostaticsCommand implements Subcommand {
  @Mixin private final MeshOptions mesh = new MeshOptions();

  @Option(names = "--refine", paramLabel = "K", description = "Halves the mesh size K times.")
  private int refinements;

  @Option(
      names = "--mu",
      paramLabel = "V",
      description = "The permeability: a number, or TAG=V,TAG=V,*=V. Default: 1.")
  private List<String> mu = new ArrayList<>();

  @Option(
      names = "--source",
      paramLabel = "V",
      description =
          "J by region, as in wire=0,0,1. Default: none, which leaves the harmonic fields.")
  private List<String> source = new ArrayList<>();

  @Option(
      names = "--project-load",
      description = "Takes the nearest conserved current within the regions that have one.")
  private boolean projectsLoad;

  @Option(
      names = "--rtol",
      paramLabel = "R",
      description = "The tolerance of the scalar solves. Default: 1e-10.")
  private double tolerance = 1e-10;

  @Mixin private final RunOptions run = new RunOptions();

  @Override
  public int run(Job job) {
    if (!mesh.isGiven()) {
      throw Failures.badInput("give --mesh; see --help");
    }
    SolverSettings given = run.settings().tolerance(tolerance);
    SolverSettings settings = projectsLoad ? given.projectLoad() : given;
    problem(MeshOptions.standIn(job));
    run.requireUsable(job.ranks(), true);
    ScalarPotential problem = problem(job.time("read", () -> mesh.elements(job, refinements)));
    MagneticField field = run.repeated(() -> problem.solve(settings, job.stopwatch()));

    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("converged", field.converged());
    facts.put("iterations", field.iterations());
    facts.put("relativeResidual", field.relativeResidual());
    facts.put("unknowns", field.unknowns());
    facts.put("harmonicForms", field.harmonicForms());
    facts.put("energy", field.energy());
    job.console().print(field.solver() + "\n");
    job.console().printFacts(facts);
    run.writeSolution(job, field::write);
    job.printTimes();
    facts.putAll(job.facts(field.solver()));
    run.json().write(job.ranks(), () -> facts);
    return job.end(
        field.converged(),
        "not converged: a scalar solve fell short; see --rtol and --max-iterations");
  }

  private ScalarPotential problem(Mesh domain) {
    ScalarPotential withoutCurrent =
        TaggedValues.applyScalar(
            ScalarPotential.of(domain), "--mu", mu, ScalarPotential::permeability);
    return TaggedValues.apply(withoutCurrent, "--source", source, ScalarPotential::current);
  }
}
