package org.cochain.internal.studies.spline;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.spline.SplineField;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.tensor.Slabs;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.InnerIteration;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.tensor.PlaneGaussSeidel;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.Findings.Tolerance;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.support.Spectra;
import org.cochain.internal.system.SplineSystem;
import org.cochain.krylov.Krylov;

/**
 * The tables of El Akri, Jbilou and Ratnani, for n = 8, 16, 32 and 64 cells a side. All is
 * collective.
 */
public record SplineStudy(Communicator world, int level, boolean isFull, Findings findings) {
  private static final double TAU = 1e-4;
  private static final StoppingRule RULE = new StoppingRule(1e-6, 3000);
  private static final List<String> SMOOTHERS = List.of("jacobi", "gauss-seidel");

  /**
   * Without {@code isFull}, a solid is left out if its unknowns times the steps of the mass
   * smoother exceed this.
   */
  private static final double MOST_WORK = 4e6;

  public static void run(Communicator world, int level, boolean isFull, Findings findings) {
    SplineStudy study = new SplineStudy(world, level, isFull, findings);
    study.conditions();
    study.counts();
    study.accuracy();
    if (level >= 5) {
      study.degrees();
    }
    study.solids("Table 16: solid, curl", Space.CURL, "", SplineTables.TABLE_16);
    study.solids(
        "Table 17: solid, div, diagonal W", Space.DIV, ",curls=jacobi", SplineTables.TABLE_17);
    study.solids("Table 18: solid, div, W from (43)", Space.DIV, "", SplineTables.TABLE_18);
  }

  /** A figure for a degree and a number of cells. */
  private interface Figure {
    double of(int degree, int cells);
  }

  /** Takes a line's name, and its printed and found figures. */
  private interface Judge {
    void weigh(String what, double[] printed, double[] found);
  }

  private void table(
      String name,
      String lines,
      BiPredicate<Integer, Integer> isAffordable,
      Figure figure,
      Judge judge) {
    for (double[] line : lines.lines().map(Findings::numbers).toList()) {
      int degree = (int) line[0];
      double[] found =
          IntStream.range(0, Math.min(4, level - 1))
              .map(k -> 8 << k)
              .filter(cells -> isFull || isAffordable.test(degree, cells))
              .mapToDouble(cells -> figure.of(degree, cells))
              .toArray();
      judge.weigh(name + "p = " + degree, Arrays.copyOfRange(line, 1, 1 + found.length), found);
    }
  }

  private void table(String name, String lines, Figure figure, Judge judge) {
    table(name, lines, (degree, cells) -> true, figure, judge);
  }

  private Judge within(int steps) {
    return (what, printed, found) ->
        findings.compare(what, printed, Tolerance.within(steps), found);
  }

  private void halfAgainAndTwo(String what, double[] printed, double[] found) {
    findings.compare(what, printed, (expected, steps) -> steps <= 1.5 * expected + 2, found);
  }

  private SplineSystem system(
      Space space, String name, int degree, double tau, UnaryOperator<double[]> f) {
    return SplineSystem.of(
        SplineBox.named(world, degree, name),
        WeakForm.of(space).withBeta(ByTag.ELSEWHERE, tau).withOnlySource(Field.of(f)));
  }

  private SplineSystem plane(Space space, int degree, int cells) {
    return system(
        space,
        "square:" + cells,
        degree,
        TAU,
        x -> {
          double first = x[1] * (x[1] - 1) * (2 * x[0] - 1);
          double second = x[0] * (x[0] - 1) * (2 * x[1] - 1);
          // The paper's (38) lacks the sign that makes this a curl, which its counts need.
          return space == Space.CURL
              ? new double[] {0.01 + first, 0.01 + second}
              : new double[] {0.01 + second, 0.01 - first};
        });
  }

  /**
   * The paper's additive form. Its Gauss-Seidel is lexicographic, and takes up to three steps fewer
   * than that in colours.
   */
  private static Preconditioner additive(SplineMatrix a, String smoother) {
    if (smoother.equals("jacobi")) {
      return Methods.parse("hx(cycle=additive,smoother=jacobi)").build(a);
    }
    int lines =
        a.space().tensors().components().stream().mapToInt(Slabs::planes).max().orElseThrow();
    Recipe lexicographic =
        context ->
            new PlaneGaussSeidel(context.operator().tensorForm().orElseThrow().terms(), lines);
    return new HiptmairXu(HiptmairXu.Cycle.ADDITIVE, lexicographic).build(a);
  }

  /** How a system is solved. */
  private interface Method {
    KrylovMethod on(SplineMatrix a);

    static Method additive(String smoother) {
      return a -> KrylovMethod.of(Krylov.CG, a, a, SplineStudy.additive(a, smoother));
    }

    static Method of(Krylov krylov, String spec) {
      return a -> KrylovMethod.of(krylov, a, a, Methods.parse(spec).build(a));
    }
  }

  private static double steps(SplineSystem system, Method method) {
    return Solves.steps(Solves.by(method.on(system.matrix()), system.rhs(), RULE));
  }

  private void conditions() {
    findings.heading("Table 3: condition of the matrix");
    table(
        "",
        SplineTables.TABLE_3,
        (degree, cells) -> {
          SplineMatrix a = plane(Space.CURL, degree, cells).matrix();
          Preconditioner inverse =
              new InnerIteration(
                  Krylov.CG, a, Methods.parse("auto").build(a), "hx", new StoppingRule(1e-5, 10));
          return Spectra.radius(a, 100) * Spectra.radius(inverse, 60);
        },
        (what, printed, found) -> findings.near(what, printed, 0.01, found));
    findings.heading("Tables 6, 7, 9: singular values of B A");
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      table(
          space + ", Jacobi, ",
          SplineTables.TABLE_6,
          (degree, cells) -> singularRatio(plane(space, degree, cells).matrix(), "jacobi"),
          (what, printed, found) -> findings.near(what, printed, 0.02, found));
    }
    table(
        "curl, Gauss-Seidel, ",
        SplineTables.TABLE_7,
        (degree, cells) -> singularRatio(plane(Space.CURL, degree, cells).matrix(), "gauss-seidel"),
        findings::beside);
  }

  private static double singularRatio(SplineMatrix a, String smoother) {
    Preconditioner b = additive(a, smoother);
    return Math.sqrt(
        Spectra.byConjugateGradients(
            Spectra.product(a, b, b, a), Preconditioners.identity(a.range())));
  }

  private void counts() {
    findings.heading("Tables 8 and 11: steps of CG");
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      table(
          space + ", Jacobi, ",
          SplineTables.JACOBI_STEPS,
          (degree, cells) -> steps(plane(space, degree, cells), Method.additive("jacobi")),
          within(1));
      table(
          space + ", Gauss-Seidel, ",
          space == Space.CURL ? SplineTables.TABLE_8 : SplineTables.TABLE_11,
          (degree, cells) -> steps(plane(space, degree, cells), Method.additive("gauss-seidel")),
          within(2));
    }
    table(
        "in colours, ",
        SplineTables.TABLE_8,
        (degree, cells) ->
            steps(plane(Space.CURL, degree, cells), Method.of(Krylov.CG, "hx(cycle=additive)")),
        findings::beside);
  }

  private void degrees() {
    findings.heading("Table 14: n = 64, p from 1 to 10");
    for (int s = 0; s < SMOOTHERS.size(); s++) {
      String smoother = SMOOTHERS.get(s);
      findings.compare(
          "additive, " + smoother,
          Findings.numbers(SplineTables.TABLE_14.get(s)),
          Tolerance.within(1 + s),
          byDegree(Method.additive(smoother)));
      halfAgainAndTwo(
          "mass smoother, " + smoother,
          Findings.numbers(SplineTables.TABLE_14_GLT.get(s)),
          byDegree(Method.of(Krylov.GMRES, "glt(smoother=" + smoother + ")")));
    }
  }

  private double[] byDegree(Method method) {
    return IntStream.rangeClosed(1, 10)
        .mapToDouble(degree -> steps(plane(Space.CURL, degree, 64), method))
        .toArray();
  }

  private void accuracy() {
    findings.heading("Tables 5, 12, 13: tau from 1e-7 to 1");
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      for (int s = 0; s < SMOOTHERS.size(); s++) {
        Method method = Method.additive(SMOOTHERS.get(s));
        List<Run> runs =
            IntStream.rangeClosed(-7, 0)
                .mapToObj(power -> constantSource(space, Math.pow(10, power), method))
                .toList();
        String what = space + ", " + SMOOTHERS.get(s);
        findings.compare(
            what + ": steps",
            Findings.numbers(s == 0 ? "20 20 20 20 20 20 20 20" : "14 14 14 14 14 14 14 13"),
            Tolerance.within(1 + s),
            runs.stream().mapToDouble(Run::steps).toArray());
        findings.atMost(what + ": relative error", 1.6e-6, runs, Run::error);
      }
    }
    Run alone = constantSource(Space.CURL, 1e-5, Method.of(Krylov.CG, "none"));
    findings.beside(
        "CG alone: steps, error",
        new double[] {42, 0.229},
        new double[] {alone.steps, alone.error});
  }

  private record Run(double steps, double error) {}

  /** For f = (1, 1). The paper's (40) is wrong; both solutions have the same profile. */
  private Run constantSource(Space space, double tau, Method method) {
    double s = Math.sqrt(tau);
    DoubleUnaryOperator profile =
        t -> 2 * Math.sinh(s * t / 2) * Math.sinh(s * (1 - t) / 2) / Math.cosh(s / 2) / tau;

    Field exact =
        (at, value) ->
            Arrays.setAll(value, c -> profile.applyAsDouble(at[space == Space.CURL ? 1 - c : c]));
    SplineSystem system = system(space, "square:32", 3, tau, at -> new double[] {1, 1});
    Vector x = Vector.zeros(system.layout());
    KrylovResult result =
        method.on(system.matrix()).solve(system.rhs(), x, RULE, (step, residual) -> {});
    SplineField u = system.equations().field(x);
    return new Run(Solves.steps(result), u.distance(exact) / u.distance(Field.ZERO));
  }

  private void solids(String title, Space space, String settings, List<String> printed) {
    findings.heading(title);
    UnaryOperator<double[]> f =
        x -> space == Space.CURL ? x.clone() : new double[] {x[1] * x[2], x[0] * x[2], x[0] * x[1]};
    double most = MOST_WORK / Math.pow(2, 5 - Math.min(5, level));
    for (int s = 0; s < SMOOTHERS.size(); s++) {
      Method method = Method.of(Krylov.GMRES, "glt(smoother=" + SMOOTHERS.get(s) + settings + ")");
      table(
          SMOOTHERS.get(s) + ", ",
          printed.get(s),
          (degree, cells) -> cells == 8 || 3 * Math.pow((cells + degree) * degree, 3) <= most,
          (degree, cells) -> steps(system(space, "cube:" + cells, degree, TAU, f), method),
          this::halfAgainAndTwo);
    }
  }
}
