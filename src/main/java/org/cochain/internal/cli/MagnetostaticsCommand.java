package org.cochain.internal.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.homology.SpanningForest;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.SolutionFile;
import org.cochain.internal.solver.fields.Current;
import org.cochain.internal.solver.fields.EdgeFields;
import org.cochain.internal.solver.fields.Magnetostatics;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code magnetostatics} command. */
@Command(
    name = "magnetostatics",
    description =
        "Solves curl H = J, div(mu H) = 0 and mu H.n = 0 with a scalar potential, on a domain of"
            + " any topology.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class MagnetostaticsCommand implements Subcommand {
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
  public int run(Communicator world, Engine engine, Console console) {
    if (!mesh.isGiven()) {
      throw new BadInputException("give --mesh; see --help");
    }
    PreconditionerChoice choice = run.choice();
    StoppingRule rule = new StoppingRule(tolerance, run.maxIterations());
    WeakForm form = form();
    run.requireUsable(world, true);
    Phases phases = new Phases(world, console);
    Hierarchy meshes =
        phases.call(Phases.Phase.READ, () -> mesh.distribute(world, console, refinements));
    SparseMatrix mass =
        phases.call(Phases.Phase.ASSEMBLY, () -> form.positiveMass(meshes.finest()));
    Magnetostatics solved =
        run.repeated(
            () -> {
              EdgeFields fields = phases.call(Phases.Phase.SETUP, () -> edgeFields(meshes, form));
              return phases.call(
                  Phases.Phase.SOLVE,
                  () -> Magnetostatics.solve(meshes, mass, fields, choice, rule));
            });
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("converged", solved.converged());
    facts.put(
        "iterations",
        solved.solves().stream().mapToInt(KrylovResult::iterations).max().orElseThrow());
    facts.put(
        "relativeResidual",
        solved.solves().stream().mapToDouble(KrylovResult::relativeResidual).max().orElseThrow());
    facts.put("unknowns", meshes.finest().entities(0).layout().globalSize());
    facts.put("harmonicForms", solved.harmonic().size());
    facts.put("energy", solved.energy());
    console.print(solved.solver() + "\n");
    console.printFacts(facts);
    Map<String, Vector> named = new LinkedHashMap<>(Map.of("H", solved.field()));
    solved.harmonic().forEach(rho -> named.put("harmonic_" + named.size(), rho));
    run.writeSolution(
        phases,
        path ->
            SolutionFile.write(path, FiniteElementSpace.of(meshes.finest(), Space.CURL), named));
    console.print(phases.table());
    facts.putAll(phases.facts(engine, solved.solver()));
    run.writeJson(world, () -> Json.of(facts));
    if (!solved.converged()) {
      console.error("not converged: a scalar solve fell short; see --rtol and --max-iterations");
    }
    return solved.converged() ? Main.DONE : Main.NOT_CONVERGED;
  }

  /** Its beta is mu. */
  private WeakForm form() {
    WeakForm form = WeakForm.of(Space.CURL).withEssential(List.of());
    for (TaggedValues.Entry entry : TaggedValues.parseAll("--mu", mu)) {
      double value = TaggedValues.scalar("--mu", entry);
      if (!(value > 0 && Double.isFinite(value))) {
        throw new BadInputException("mu must be positive and finite, but is %s", value);
      }
      form = form.withBeta(entry.tag(), value);
    }
    for (TaggedValues.Entry entry : TaggedValues.parseAll("--source", source)) {
      form = form.withSource(entry.tag(), Field.constant(entry.components()));
    }
    return form;
  }

  private EdgeFields edgeFields(Hierarchy meshes, WeakForm form) {
    Current given =
        Current.of(
            meshes.finest(),
            Objects.requireNonNullElse(form.source(), ByTag.everywhere(Field.ZERO)));
    return EdgeFields.of(
        meshes.extendedDownwards(),
        (projectsLoad ? given.projected() : given).conservedFlux(),
        SpanningForest.Order.BREADTH_FIRST);
  }
}
