package org.cochain.internal.studies;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.fem.virtual.VirtualField;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.solver.PreparedSolver;
import org.cochain.internal.solver.VirtualSystem;
import org.cochain.internal.solver.spec.PreconditionerChoice;

/**
 * Tables 5.1 to 5.4 of Boon and Nilsson, and the solid case that they leave untested. All is
 * collective.
 */
public final class VirtualStudy {
  private static final double ON_CONDITIONS = 0.01;
  private static final int ON_COUNTS = 3;
  private static final String ADDITIVE = "hx(cycle=additive,smoother=jacobi,matrices=virtual)";

  /**
   * A table's columns, as printed: the unknowns, the condition numbers of the matrix and of both
   * forms, and their steps.
   */
  private record Table(
      String unknowns,
      String matrix,
      String additive,
      String multiplicative,
      String additiveSteps,
      String multiplicativeSteps) {}

  private static final Table PROJECTION =
      new Table(
          "312 1200 4704 18624",
          "3.19e3 1.28e4 5.13e4 2.05e5",
          "4.48 4.50 4.51 4.51",
          "9.29 9.53 9.60 9.61",
          "14 16 15 15",
          "16 17 17 15");
  private static final Table DARCY =
      new Table(
          "456 1776 7008 27840",
          "36.5 129 500",
          "3.12 3.14 3.17",
          "3.21 3.27 3.29",
          "29 34 35 35",
          "29 32 35 35");
  private static final Table SLIVER_PROJECTION =
      new Table(
          "416 449 449 449 449",
          "5.18e3 2.00e4 1.91e6 1.91e8 1.91e10",
          "4.33 4.49 4.93 5.00 5.00",
          "11.5 13.0 11.3 11.3 11.3",
          "16 16 16 16 16",
          "18 18 18 17 17");

  /** The last printed condition number of the matrix breaks the pattern of its column. */
  private static final Table SLIVER_DARCY =
      new Table(
          "608 657 657 657 657",
          "47.2 81.7 8.17e3 8.17e5",
          "3.21 3.21 3.21 3.21 3.21",
          "3.29 3.29 3.31 3.31 3.31",
          "32 36 35 35 34",
          "32 36 36 36 35");

  private final Communicator world;
  private final int level;
  private final Findings findings;

  private VirtualStudy(Communicator world, int level, Findings findings) {
    this.world = world;
    this.level = level;
    this.findings = findings;
  }

  public static void run(Communicator world, int level, Findings findings) {
    VirtualStudy study = new VirtualStudy(world, level, findings);
    study.refinement();
    study.slivers();
    study.solids("polycube");
    study.solids("cutcube");
  }

  private int[] sizes() {
    return IntStream.rangeClosed(2, level).map(k -> 1 << k).toArray();
  }

  private void refinement() {

    List<VirtualTrial> trials =
        IntStream.of(sizes())
            .limit(4)
            .mapToObj(n -> new VirtualTrial(world, "polysquare:" + n))
            .toList();
    findings.heading("Table 5.1: projection, N from 4");
    compare(PROJECTION, trials, VirtualTrial::projection);
    near(
        "condition under the diagonal",
        "3.36e3 1.35e4 5.39e4 2.15e5",
        trials,
        VirtualTrial::conditionUnderJacobi);
    near(
        "condition, successive",
        "9.20",
        trials,
        trial -> trial.projection().condition(trial.exactly(HiptmairXu.Cycle.SUCCESSIVE)));
    rise(trials, VirtualTrial::projection);
    findings.heading("Table 5.2: Darcy, N from 4");
    compare(DARCY, trials, VirtualTrial::darcy);
    rise(trials, VirtualTrial::darcy);
  }

  private void slivers() {
    List<VirtualTrial> trials =
        Stream.of("0", "1e-2", "1e-4", "1e-6", "1e-8")
            .map(gap -> new VirtualTrial(world, "slivers:" + gap))
            .toList();
    findings.heading("Table 5.3: projection, slivers");
    findings.exactly(
        "cells",
        List.of(192L, 208L, 208L, 208L, 208L),
        trials.stream().map(VirtualTrial::cells).toList());
    near("aspect ratio", "4.00 7.94 627 6.25e4 6.25e6", trials, VirtualTrial::aspect);
    compare(SLIVER_PROJECTION, trials, VirtualTrial::projection);
    findings.heading("Table 5.4: Darcy, slivers");
    compare(SLIVER_DARCY, trials, VirtualTrial::darcy);
  }

  private void compare(
      Table table, List<VirtualTrial> trials, Function<VirtualTrial, VirtualTrial.Side> side) {
    findings.compare(
        "unknowns",
        printed(table.unknowns, trials),
        found(table.unknowns, trials, trial -> (double) side.apply(trial).unknowns()),
        excess -> excess == 0);
    near("condition of the matrix", table.matrix, trials, trial -> side.apply(trial).condition());
    near(
        "condition, additive",
        table.additive,
        trials,
        trial -> side.apply(trial).condition(trial.exactly(HiptmairXu.Cycle.ADDITIVE)));
    near(
        "condition, multiplicative",
        table.multiplicative,
        trials,
        trial -> side.apply(trial).condition(side.apply(trial).asPrinted()));
    steps(
        "GMRES, additive",
        table.additiveSteps,
        trials,
        trial -> side.apply(trial).steps(trial.exactly(HiptmairXu.Cycle.ADDITIVE)));
    steps(
        "GMRES, multiplicative",
        table.multiplicativeSteps,
        trials,
        trial -> side.apply(trial).steps(side.apply(trial).asPrinted()));
    for (HiptmairXu.Cycle cycle : List.of(HiptmairXu.Cycle.ADDITIVE, HiptmairXu.Cycle.SUCCESSIVE)) {
      String column =
          cycle == HiptmairXu.Cycle.ADDITIVE ? table.additiveSteps : table.multiplicativeSteps;
      findings.atMostMore(
          "with AMG, " + cycle.name().toLowerCase(Locale.ROOT) + ": at most twice",
          printed(column, trials),
          1,
          found(column, trials, trial -> side.apply(trial).steps(trial.withAmg(cycle))));
    }
  }

  private void rise(List<VirtualTrial> trials, Function<VirtualTrial, VirtualTrial.Side> side) {
    List<Integer> counts = trials.stream().map(trial -> side.apply(trial).stepsAlone()).toList();
    findings.check(
        "without a preconditioner",
        "rises by 30% each",
        Findings.joined(counts),
        IntStream.range(1, counts.size()).allMatch(i -> counts.get(i) > 1.3 * counts.get(i - 1)));
  }

  private static double[] printed(String column, List<VirtualTrial> trials) {
    return DoubleStream.of(Findings.numbers(column)).limit(trials.size()).toArray();
  }

  private static double[] found(
      String column, List<VirtualTrial> trials, ToDoubleFunction<VirtualTrial> figure) {
    return trials.stream().limit(printed(column, trials).length).mapToDouble(figure).toArray();
  }

  private void near(
      String what,
      String column,
      List<VirtualTrial> trials,
      ToDoubleFunction<VirtualTrial> figure) {
    findings.near(what, printed(column, trials), ON_CONDITIONS, found(column, trials, figure));
  }

  private void steps(
      String what, String column, List<VirtualTrial> trials, ToDoubleFunction<VirtualTrial> count) {
    findings.compare(
        what,
        printed(column, trials),
        found(column, trials, count),
        excess -> Math.abs(excess) <= ON_COUNTS);
  }

  private void solids(String family) {
    findings.heading("Solids: " + family + ", N from 4");
    List<PolytopeMesh> meshes =
        IntStream.of(sizes())
            .mapToObj(n -> CutBoxes.generate(world, family + ":" + n).distribute())
            .toList();
    for (Space space : Space.values()) {
      Sines exact = new Sines(space, 3);
      List<Double> errors = new ArrayList<>();
      List<Integer> counts = new ArrayList<>();
      for (PolytopeMesh mesh : meshes) {
        VirtualEquations equations = VirtualEquations.of(mesh, exact.form());
        PreparedSolver.Outcome outcome = solve(equations, "auto");
        VirtualField u = new VirtualField(VirtualSpace.of(mesh, space), outcome.solution());
        errors.add(Math.hypot(u.distance(exact.u()), u.distanceOfDerivative(exact.du())));
        counts.add(outcome.result().iterations());
      }
      findings.orderAtLeast(space + ": order of the error", 0.9, errors);
      if (level >= 5) {
        findings.growth(space + ": CG, auto", counts);
      }
      if (level >= 5 && space != Space.GRAD) {
        WeakForm natural = WeakForm.of(space).withEssential(List.of());
        findings.growth(
            space + ": CG, additive with AMG, natural",
            meshes.stream()
                .map(
                    mesh ->
                        solve(VirtualEquations.of(mesh, natural), ADDITIVE).result().iterations())
                .toList());
      }
    }
  }

  private static PreparedSolver.Outcome solve(VirtualEquations equations, String spec) {
    return new PreparedSolver(VirtualSystem.of(equations), PreconditionerChoice.parse(spec))
        .solve(StoppingRule.DEFAULT, (step, residual) -> {});
  }
}
