package org.cochain.internal.studies.virtual;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.fem.virtual.VirtualField;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.mesh.polytope.CutBoxes;
import org.cochain.internal.mesh.polytope.PolytopeMesh;
import org.cochain.internal.precond.auxiliary.HiptmairXu.Cycle;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Findings.Tolerance;
import org.cochain.internal.studies.support.Sines;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.virtual.VirtualTrial.Side;
import org.cochain.internal.system.VirtualSystem;

/**
 * Tables 5.1 to 5.4 of Boon and Nilsson, and the solid case that they leave untested. All is
 * collective.
 */
public record VirtualStudy(Communicator world, int level, Findings findings) {
  private static final double ON_CONDITIONS = 0.01;
  private static final Tolerance ON_COUNTS = Tolerance.within(3);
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
    List<Side> projections = trials.stream().map(VirtualTrial::projection).toList();
    compare(PROJECTION, projections);
    near(
        "condition under the diagonal",
        "3.36e3 1.35e4 5.39e4 2.15e5",
        trials,
        VirtualTrial::conditionUnderJacobi);
    near(
        "condition, successive",
        "9.20",
        projections,
        side -> side.condition(side.trial().exactly(Cycle.SUCCESSIVE)));
    rise(projections);
    findings.heading("Table 5.2: Darcy, N from 4");
    List<Side> flows = trials.stream().map(VirtualTrial::darcy).toList();
    compare(DARCY, flows);
    rise(flows);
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
    compare(SLIVER_PROJECTION, trials.stream().map(VirtualTrial::projection).toList());
    findings.heading("Table 5.4: Darcy, slivers");
    compare(SLIVER_DARCY, trials.stream().map(VirtualTrial::darcy).toList());
  }

  private void compare(Table table, List<Side> sides) {
    counts("unknowns", table.unknowns, Tolerance.within(0), sides, Side::unknowns);
    near("condition of the matrix", table.matrix, sides, Side::condition);
    near("condition, additive", table.additive, sides, side -> side.condition(side.additive()));
    near(
        "condition, multiplicative",
        table.multiplicative,
        sides,
        side -> side.condition(side.asPrinted()));
    counts(
        "GMRES, additive",
        table.additiveSteps,
        ON_COUNTS,
        sides,
        side -> side.steps(side.additive()));
    counts(
        "GMRES, multiplicative",
        table.multiplicativeSteps,
        ON_COUNTS,
        sides,
        side -> side.steps(side.asPrinted()));
    for (Cycle cycle : List.of(Cycle.ADDITIVE, Cycle.SUCCESSIVE)) {
      counts(
          "with AMG, " + cycle.name().toLowerCase(Locale.ROOT) + ": at most twice",
          cycle == Cycle.ADDITIVE ? table.additiveSteps : table.multiplicativeSteps,
          Tolerance.moreBy(1),
          sides,
          side -> side.steps(side.trial().withAmg(cycle)));
    }
  }

  private void rise(List<Side> sides) {
    List<Integer> counts = sides.stream().map(Side::stepsAlone).toList();
    findings.check(
        "without a preconditioner",
        "rises by 30% each",
        Findings.joined(counts),
        IntStream.range(1, counts.size()).allMatch(i -> counts.get(i) > 1.3 * counts.get(i - 1)));
  }

  private static double[] printed(String column, int rows) {
    return DoubleStream.of(Findings.numbers(column)).limit(rows).toArray();
  }

  private <T> void near(String what, String column, List<T> rows, ToDoubleFunction<T> figure) {
    double[] printed = printed(column, rows.size());
    double[] found = rows.stream().limit(printed.length).mapToDouble(figure).toArray();
    findings.near(what, printed, ON_CONDITIONS, found);
  }

  private void counts(
      String what,
      String column,
      Tolerance tolerance,
      List<Side> rows,
      ToLongFunction<Side> count) {
    double[] found = rows.stream().mapToLong(count).asDoubleStream().toArray();
    findings.compare(what, printed(column, rows.size()), tolerance, found);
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
        PreparedSolver.Outcome outcome = solve(mesh, exact.form(), "auto");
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
                .map(mesh -> solve(mesh, natural, ADDITIVE).result().iterations())
                .toList());
      }
    }
  }

  private static PreparedSolver.Outcome solve(PolytopeMesh mesh, WeakForm form, String spec) {
    return Solves.by(VirtualSystem.of(VirtualEquations.of(mesh, form)), spec);
  }
}
