package org.cochain.internal.cli.command;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.LinearSystem;
import org.cochain.Mesh;
import org.cochain.SolverSettings;
import org.cochain.internal.cli.option.JsonOption;
import org.cochain.internal.cli.option.SystemOptions;
import org.cochain.internal.cli.report.ExitStatus;
import org.cochain.internal.cli.report.Job;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The {@code check} command. */
@Command(
    name = "check",
    description = "Runs all tests of a system and its load, without solving it.")
public final class CheckCommand implements Subcommand {
  @Mixin private final SystemOptions options = new SystemOptions();

  @Mixin private final JsonOption json = new JsonOption();

  @Override
  public int run(Job job) {
    SolverSettings settings = options.settings(SolverSettings.DEFAULT);
    json.requireWritable(job.ranks());
    Mesh mesh = options.hasMesh() ? options.mesh(job) : null;
    LinearSystem system = mesh == null ? options.system(job) : options.assemble(job, mesh);
    job.console().progress("checking ...");
    List<String> warnings = system.warnings();
    job.console().warnings(warnings);
    LinearSystem.Findings findings = system.check(settings);

    Map<String, Object> facts = mesh == null ? new LinkedHashMap<>() : facts(mesh);
    facts.put("unknowns", system.unknowns());
    facts.put("essentialRows", findings.essentialRows());
    facts.put("singular", findings.isSingular());
    job.console().printFacts(facts);
    job.console().print("\nno fault found\n");
    facts.put("warnings", warnings);
    if (mesh != null && mesh.hasFiniteElements()) {
      facts.put("loops", mesh.loops());
    }
    json.write(job.ranks(), () -> facts);
    return ExitStatus.DONE;
  }

  private static Map<String, Object> facts(Mesh mesh) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("dimension", mesh.dimension());
    facts.put("cells", mesh.cells());
    facts.put("regions", mesh.regions());
    facts.put("boundaries", mesh.boundaries());
    if (mesh.hasFiniteElements()) {
      facts.put(
          "largestAspect", new BigDecimal(mesh.largestAspect(), new MathContext(3)).doubleValue());
      facts.put("betti", mesh.betti());
    }
    return facts;
  }
}
