package org.cochain.internal.studies.adaptive;

import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Stokes;
import org.cochain.internal.solve.adapt.Goal;
import org.cochain.internal.solve.adapt.Slope;
import org.cochain.internal.solve.adapt.Step;
import org.cochain.internal.solve.adapt.Strategy;
import org.cochain.internal.studies.adaptive.AdaptiveTrial.Row;
import org.cochain.internal.studies.support.Conformity;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.MixedSolution;
import org.cochain.internal.studies.support.SineField;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.BlockSystem;
import org.cochain.internal.system.Formulation;

/** The theorems of Li's adaptive mixed methods in the natural norm. All is collective. */
public record NaturalNormStudy(Communicator world, Findings findings, AdaptiveChecks checks) {
  private static final double THETA = 0.3;

  /** The integral of |grad u|^2 for the load 1 on the L-shape. */
  private static final double ENERGY = 0.21408;

  public static void run(Communicator world, int level, Findings findings) {
    NaturalNormStudy study =
        new NaturalNormStudy(
            world, findings, new AdaptiveChecks(world, level, findings, Strategy.NATURAL));
    study.identities();
    study.smooth();
    study.poisson();
    study.stokesOnTheCorner();
    study.otherDomains();
    study.roughLoad();
  }

  private static Formulation stokes(UnaryOperator<double[]> f) {
    return new Formulation(new Stokes(), WeakForm.of(Space.DIV).withOnlySource(Field.of(f)));
  }

  private static Formulation secondOrder(Formulation problem) {
    return problem.withData(problem.data().withOrder(2));
  }

  private void identities() {
    findings.heading("a. Identities");
    Hierarchy plane = StudyMeshes.builtIn(world, "lshape:4");
    UnaryOperator<double[]> linear = x -> new double[] {1 + x[0] - 2 * x[1]};
    Formulation poisson = MixedSolution.problem(2, 2, linear);
    findings.atMost(
        "div sigma_h - Q f",
        NestedIdentities.EXACT,
        Conformity.imbalance(Solves.closely(poisson.assemble(plane)).get(0), linear));
    NestedIdentities.check(findings, "k = n", plane, poisson);
    NestedIdentities.check(
        findings,
        "k = 2",
        StudyMeshes.builtIn(world, "fichera:2"),
        MixedSolution.problem(3, 2, AdaptiveChecks::swirl));
    BlockSystem flow = (BlockSystem) stokes(x -> new double[] {x[1], 1}).assemble(plane);
    List<DiscreteField> fields = Solves.closely(flow);
    double trace = 0;
    Vector identity = Vector.zeros(flow.matrix().range());
    for (int row = 0; row < 2; row++) {
      FiniteElementSpace space = fields.get(row).space();
      Vector axis = space.interpolate(Field.constant(1 - row, row));
      trace += axis.dot(space.unitMass().times(fields.get(row).unknowns()));
      flow.equations().blocks().add(row, 1, axis, identity);
    }
    findings.atMost("Stokes: mean trace", NestedIdentities.EXACT, Math.abs(trace));
    findings.atMost(
        "Stokes: the matrix times sigma = I",
        NestedIdentities.EXACT,
        flow.matrix().times(identity).largest());
  }

  private void smooth() {
    findings.heading("b. Smooth solutions");
    MixedSolution plane = SineField.natural(2, 2);
    smooth("square, RT_0", 2, MixedSolution.problem(2, 2, plane.f()), List.of(plane));
    smooth("square, RT_1", 2, secondOrder(MixedSolution.problem(2, 2, plane.f())), List.of(plane));
    for (int k = 1; k <= 3; k++) {
      MixedSolution exact = SineField.natural(3, k);
      smooth("cube, k = " + k, 3, MixedSolution.problem(3, k, exact.f()), List.of(exact));
    }
    List<MixedSolution> rows = List.of(vortex(0), vortex(1));
    smooth(
        "Stokes",
        2,
        stokes(x -> new double[] {rows.get(0).f().apply(x)[0], rows.get(1).f().apply(x)[0]}),
        rows);
  }

  private void smooth(String what, int dimension, Formulation problem, List<MixedSolution> rows) {
    checks.uniform(what, dimension, problem, step -> error(rows, step.fields()));
  }

  private static double error(List<MixedSolution> rows, List<DiscreteField> fields) {
    return IntStream.range(0, rows.size())
        .mapToDouble(
            row -> rows.get(row).inNaturalNorm(fields.get(row), fields.get(rows.size() + row)))
        .reduce(0, Math::hypot);
  }

  /**
   * A row of the flow with the stream function (x (1 - x) y (1 - y))^2 and the pressure x - 1/2.
   */
  private static MixedSolution vortex(int row) {
    UnaryOperator<double[]> f =
        x -> new double[] {1 - row - velocity(row, x, 2, 0) - velocity(row, x, 0, 2)};
    return new MixedSolution(
        x ->
            new double[] {
              (1 - row) * (x[0] - 0.5) - velocity(row, x, 1, 0),
              row * (x[0] - 0.5) - velocity(row, x, 0, 1)
            },
        f,
        x -> new double[] {velocity(row, x, 0, 0)},
        x -> new double[0],
        f);
  }

  private static double velocity(int row, double[] x, int alongX, int alongY) {
    return (1 - 2 * row) * bump(x[0], alongX + row) * bump(x[1], alongY + 1 - row);
  }

  /** A derivative of (t (1 - t))^2. */
  private static double bump(double t, int derivative) {
    return switch (derivative) {
      case 0 -> t * t * (1 - t) * (1 - t);
      case 1 -> 2 * t * (1 - t) * (1 - 2 * t);
      case 2 -> 2 - 12 * t * (1 - t);
      default -> 24 * t - 12;
    };
  }

  private static double squaredFlux(Step step) {
    return Math.pow(step.fields().get(0).distance(DiscreteField::value, x -> new double[0]), 2);
  }

  private void poisson() {
    findings.heading("c. Poisson on the L-shape");
    Formulation problem = MixedSolution.problem(2, 2, x -> new double[] {1});
    long size = checks.size(2);
    AdaptiveTrial lowest = checks.onLShape(problem, size, THETA, NaturalNormStudy::squaredFlux);
    checks.slope("RT_0", lowest);
    List<Row> rows = lowest.rows();
    findings.check(
        "|sigma_h|^2 falls",
        "to " + ENERGY + " +- 1e-4",
        String.format(Locale.ROOT, "%.6f", lowest.lastRow().measured()),
        Math.abs(lowest.lastRow().measured() - ENERGY) <= 1e-4
            && IntStream.range(1, rows.size())
                .allMatch(i -> rows.get(i).measured() <= rows.get(i - 1).measured() * (1 + 1e-7)));
    checks.coldCounts("RT_0", lowest);
    AdaptiveTrial second = checks.onLShape(secondOrder(problem), size / 10, THETA, step -> 0);
    findings.within("RT_1: slope of the estimate", -1, 0.1, second.slope(Row::estimate));
    checks.uniformDrift(problem, -1.0 / 3);
  }

  private void stokesOnTheCorner() {
    findings.heading("d. Stokes on the L-shape");
    Formulation problem = stokes(x -> new double[] {x[1] > 0 ? 1 : 0, 0});
    checks.slope("adaptive", checks.onLShape(problem, checks.size(2) / 2, THETA, step -> 0));
    // On smaller meshes the worst cell is not yet at the corner.
    if (checks.level() >= 5) {
      checks.uniformDrift(problem, -0.27);
    }
  }

  private void otherDomains() {
    findings.heading("e, f. Fichera corner, and a square with a hole");
    UnaryOperator<double[]> one = x -> new double[] {1};
    Hierarchy fichera = StudyMeshes.builtIn(world, "fichera:1");
    for (int k = 1; k <= 3; k++) {
      Formulation problem = MixedSolution.problem(3, k, k == 3 ? one : AdaptiveChecks::swirl);
      checks.slope("Fichera, k = " + k, checks.run(fichera, problem, checks.size(3), THETA));
    }
    Hierarchy frame = StudyMeshes.hollow(world, "square", 2);
    checks.slope(
        "hole", checks.run(frame, MixedSolution.problem(2, 2, one), checks.size(2) / 2, THETA));
  }

  private void roughLoad() {
    findings.heading("g. A load that is not bounded");
    UnaryOperator<double[]> f = x -> new double[] {Math.pow(x[0] * x[0] + x[1] * x[1], -0.25)};
    double[] tolerances =
        DoubleStream.of(0.1, 0.05, 0.025, 0.0125, 0.006, 0.003)
            .limit(checks.level() + 1L)
            .toArray();
    double[] logCells = new double[tolerances.length];
    double worst = 0;
    for (int i = 0; i < tolerances.length; i++) {
      // The divergence is the frozen load, so its distance from f is the first stopping test.
      Row last =
          AdaptiveTrial.run(
                  StudyMeshes.builtIn(world, "square:1"),
                  MixedSolution.problem(2, 2, f),
                  Strategy.LOAD_FIRST,
                  new Goal(tolerances[i], null, 1000, THETA),
                  step -> step.fields().get(0).distance(DiscreteField::derivative, f))
              .lastRow();
      worst = Math.max(worst, Math.max(last.estimate(), last.measured()) / tolerances[i]);
      logCells[i] = Math.log((double) last.cells());
    }
    findings.check("both stopping tests, over the tolerance", "at most 1", worst <= 1, worst);
    double power = Slope.of(DoubleStream.of(tolerances).map(Math::log).toArray(), logCells);
    findings.within("power of the tolerance in the cells", -2, 0.1, power);
  }
}
