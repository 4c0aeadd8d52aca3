package org.cochain.internal.cli;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.Stretch;
import org.cochain.internal.mesh.homology.Topology;
import org.cochain.internal.mesh.refine.BoxCoarsening;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.AssembledSystem;
import org.cochain.internal.solver.CheckedSystem;
import org.cochain.internal.solver.Domain;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Runs all tests of a system and its load, without solving it.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class CheckCommand implements Subcommand {
  @Mixin private final SystemOptions options = new SystemOptions();

  @Option(names = "--json", paramLabel = "FILE", description = "Writes the results as JSON.")
  private @Nullable Path jsonFile;

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    double tolerance = options.rule(0).relativeTolerance();
    if (jsonFile != null) {
      SharedFile.requireWritable(world, jsonFile);
    }
    SystemOptions.Given given = options.obtain(world, new Phases(world, console), console);
    AssembledSystem system = given.system().assembled("check");
    console.progress("checking ...");
    CheckedSystem checked = new CheckedSystem(system, options.krylov());
    List<String> warnings = checked.warnings();
    warnings.forEach(console::warning);
    CheckedSystem.Findings findings =
        checked.checkThoroughly(
            options.projectsLoad() ? OptionalDouble.empty() : OptionalDouble.of(tolerance));

    Map<String, Object> facts = new LinkedHashMap<>();
    given.domain().ifPresent(domain -> describe(domain, facts));
    Optional<Topology> topology =
        given
            .domain()
            .filter(Domain.Meshes.class::isInstance)
            .map(domain -> Topology.of(coarsest(domain.meshes("topology"))));
    topology.ifPresent(known -> facts.put("betti", known.betti()));
    facts.put("unknowns", system.unknowns());
    facts.put("essentialRows", findings.essentialRows());
    facts.put("singular", findings.isSingular());
    console.printFacts(facts);
    console.print("\nno fault found\n");
    if (jsonFile != null) {
      facts.put("warnings", warnings);
      topology.ifPresent(known -> facts.put("loops", known.loops()));
      SharedFile.writeText(world, jsonFile, Json.of(facts));
    }
    return Main.DONE;
  }

  /** A built-in mesh is halved first, so that one rank need not hold it. */
  private static DistributedMesh coarsest(Hierarchy meshes) {
    return (BoxCoarsening.applies(meshes.coarsest()) ? meshes.extendedDownwards() : meshes)
        .coarsest();
  }

  private static void describe(Domain domain, Map<String, Object> facts) {
    MeshInfo info =
        domain instanceof Domain.Polytopes polytopes
            ? polytopes.mesh().info()
            : domain.meshes("check").finest().piece().info();
    facts.put("dimension", domain.dimension());
    facts.put("cells", domain.cells());
    facts.put("regions", info.regions().labels());
    facts.put("boundaries", info.boundaries().labels());
    if (domain instanceof Domain.Meshes meshes) {
      facts.put(
          "largestAspect",
          new BigDecimal(Stretch.of(meshes.levels().finest().piece()).largest(), new MathContext(3))
              .doubleValue());
    }
  }
}
