package org.cochain.internal.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.solver.eigen.ModesFile;
import org.cochain.internal.solver.eigen.Pencil;
import org.cochain.internal.solver.eigen.PreparedEigensolver;
import org.cochain.internal.solver.spec.PreconditionerChoice;
import org.cochain.krylov.StopReason;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code eigen} command. */
@Command(
    name = "eigen",
    description =
        "Finds the lowest modes of alpha (du, dv) = lambda beta (u, v), on a mesh or from"
            + " matrices.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class EigenCommand implements Subcommand {
  @Option(
      names = "--count",
      paramLabel = "N",
      description = "The number of modes, harmonic forms apart. Default: 5.")
  private int count = 5;

  @Mixin private final SystemOptions options = new SystemOptions();
  @Mixin private final RunOptions run = new RunOptions();

  @Override
  public int run(Communicator world, Engine engine, Console console) {
    PreparedEigensolver.requireCount(count);
    PreconditionerChoice choice = run.choice();
    StoppingRule rule = options.rule(run.maxIterations());
    run.requireUsable(world, options.hasMesh());
    Phases phases = new Phases(world, console);
    Pencil pencil = options.obtainPencil(world, phases, console);
    Outcome outcome =
        run.repeated(
            () -> {
              PreparedEigensolver solver =
                  phases.call(Phases.Phase.SETUP, () -> new PreparedEigensolver(pencil, choice));
              solver.warnings().forEach(console::warning);
              return new Outcome(
                  solver.describe(),
                  phases.call(
                      Phases.Phase.SOLVE, () -> solver.solve(count, rule, console::iteration)));
            });
    ModeSearch.Result found = outcome.found;
    console.print(SolveReport.heading(pencil.system(), engine, outcome.tree) + table(found));
    if (!found.ofKind(Mode.Kind.TRUE).isEmpty()) {
      run.writeSolution(phases, path -> ModesFile.write(path, pencil, found));
    }
    console.print(phases.table());
    run.writeJson(world, () -> json(pencil, engine, outcome, phases));
    if (!found.converged()) {
      console.error("not converged: the iteration limit was reached; see --max-iterations");
    }
    return found.converged() ? Main.DONE : Main.NOT_CONVERGED;
  }

  private record Outcome(Description tree, ModeSearch.Result found) {}

  private static String table(ModeSearch.Result found) {
    StringBuilder text = new StringBuilder("mode  kind       eigenvalue        residual\n");
    int number = 0;
    for (Mode mode : found.modes()) {
      String label = mode.kind() == Mode.Kind.TRUE ? String.valueOf(++number) : "";
      text.append(
          String.format(
              Locale.ROOT,
              "%4s  %-9s  %-16.10g  %.1e\n",
              label,
              mode.kind(),
              mode.eigenvalue(),
              mode.residual()));
    }
    return text
        + String.format(
            Locale.ROOT,
            "\n%s after %d iterations; harmonic forms: %d\n",
            found.converged() ? "converged" : "stopped",
            found.iterations(),
            found.ofKind(Mode.Kind.HARMONIC).size());
  }

  private static String json(Pencil pencil, Engine engine, Outcome outcome, Phases phases) {
    ModeSearch.Result found = outcome.found;
    List<Mode> modes = found.ofKind(Mode.Kind.TRUE);
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("eigenvalues", modes.stream().map(Mode::eigenvalue).toList());
    facts.put("harmonicForms", found.ofKind(Mode.Kind.HARMONIC).size());
    facts.put("converged", found.converged());
    facts.put(
        "reason", (found.converged() ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT).name());
    facts.put("iterations", found.iterations());
    facts.put(
        "relativeResidual", modes.stream().mapToDouble(Mode::residual).max().orElse(Double.NaN));
    facts.put(
        "modes",
        found.modes().stream()
            .map(
                mode ->
                    new TreeMap<>(
                        Map.of(
                            "kind",
                            mode.kind().toString(),
                            "eigenvalue",
                            mode.eigenvalue(),
                            "relativeResidual",
                            mode.residual())))
            .toList());
    facts.put("unknowns", pencil.system().unknowns());
    facts.putAll(phases.facts(engine, outcome.tree));
    return Json.of(facts);
  }
}
