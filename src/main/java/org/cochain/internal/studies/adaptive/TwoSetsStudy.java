package org.cochain.internal.studies.adaptive;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.GaugedMagnetostatics;
import org.cochain.internal.problem.HodgeLaplace;
import org.cochain.internal.problem.estimate.Estimate;
import org.cochain.internal.solve.adapt.Slope;
import org.cochain.internal.solve.adapt.Step;
import org.cochain.internal.solve.adapt.Strategy;
import org.cochain.internal.studies.adaptive.AdaptiveTrial.Row;
import org.cochain.internal.studies.support.Findings;
import org.cochain.internal.studies.support.MixedSolution;
import org.cochain.internal.studies.support.SineField;
import org.cochain.internal.studies.support.Solves;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.Formulation;

/** The theorems of Chen and Wu's adaptive method for the Hodge Laplacian. All is collective. */
public record TwoSetsStudy(Communicator world, Findings findings, AdaptiveChecks checks) {
  private static final double THETA = 0.5;

  public static void run(Communicator world, int level, Findings findings) {
    TwoSetsStudy study =
        new TwoSetsStudy(
            world, findings, new AdaptiveChecks(world, level, findings, Strategy.TWO_SETS));
    study.identities();
    study.smooth();
    study.corner();
    study.solids();
    study.contraction();
  }

  private static Formulation hodge(int degree, UnaryOperator<double[]> f) {
    return new Formulation(
        new HodgeLaplace(),
        WeakForm.of(degree == 1 ? Space.CURL : Space.DIV).withOnlySource(Field.of(f)));
  }

  private static Formulation maxwell(UnaryOperator<double[]> f) {
    return new Formulation(new GaugedMagnetostatics(), hodge(1, f).data());
  }

  private void identities() {
    findings.heading("a. Identities");
    Hierarchy meshes = StudyMeshes.builtIn(world, "fichera:2");
    for (int k = 1; k <= 2; k++) {
      NestedIdentities.check(findings, "k = " + k, meshes, hodge(k, AdaptiveChecks::swirl));
    }
    List<DiscreteField> fields =
        Solves.closely(maxwell(x -> new double[] {x[1], x[2], -x[0]}).assemble(meshes));
    findings.atMost(
        "Maxwell: sigma_h",
        NestedIdentities.EXACT,
        fields.get(1).unknowns().largest() / fields.get(0).unknowns().largest());
  }

  private void smooth() {
    findings.heading("b. Smooth solutions on the cube");

    for (int k = 1; k <= 2; k++) {
      MixedSolution exact =
          (k == 1 ? SineField.normal(1, 2, 3) : SineField.tangential(1, 2, 3)).asForm(k);
      checks.uniform("k = " + k, 3, hodge(k, exact.f()), step -> error(exact, step));
    }
    MixedSolution exact = SineField.normal(1, 2, -3).asForm(1);
    checks.uniform(
        "Maxwell",
        3,
        maxwell(exact.f()),
        step -> exact.ofDerivatives(step.fields().get(1), step.fields().get(0)));
  }

  private static double error(MixedSolution exact, Step step) {
    List<DiscreteField> fields = step.fields();
    return exact.ofDerivatives(fields.get(0), fields.get(1));
  }

  /**
   * With W + i S = z^(2/3) for the angle from the notch's upper side, and a cut-off chi: sigma =
   * chi S and rot u = chi W. The study needs neither u nor sigma itself.
   */
  private static MixedSolution singular() {
    UnaryOperator<double[]> unused = x -> new double[0];
    return new MixedSolution(
        unused,
        x -> {
          Corner at = new Corner(x);
          // The gradient of S is 2 / (3 r^2) times S x, plus W x turned anticlockwise.
          double factor = at.chi * 2 / 3 / at.squaredRadius;
          return new double[] {
            at.s * at.slope * x[0] + factor * (at.s * x[0] - at.w * x[1]),
            at.s * at.slope * x[1] + factor * (at.s * x[1] + at.w * x[0])
          };
        },
        unused,
        x -> new double[] {new Corner(x).chi * new Corner(x).w},
        x -> {
          Corner at = new Corner(x);
          return new double[] {
            at.slope * (at.s * x[0] + at.w * x[1]), at.slope * (at.s * x[1] - at.w * x[0])
          };
        });
  }

  /** The factors of the singular solution at a point. */
  private static final class Corner {
    private final double squaredRadius;
    private final double s;
    private final double w;
    private final double chi;

    /** The gradient of chi is this times x. */
    private final double slope;

    Corner(double[] x) {
      squaredRadius = x[0] * x[0] + x[1] * x[1];
      double angle = Math.atan2(x[0] - x[1], -x[0] - x[1]) + 0.75 * Math.PI;
      s = Math.cbrt(squaredRadius) * Math.sin(2 * angle / 3);
      w = Math.cbrt(squaredRadius) * Math.cos(2 * angle / 3);
      double rest = Math.max(0, 1 - squaredRadius);
      chi = rest * rest * rest * rest;
      slope = -8 * rest * rest * rest;
    }
  }

  private void corner() {
    findings.heading("c. Singular solution on the L-shape");
    MixedSolution exact = singular();
    Formulation problem = hodge(1, exact.f());
    AdaptiveTrial adaptive =
        checks.onLShape(problem, checks.size(2), THETA, step -> error(exact, step));
    findings.within("slope of the error", -0.5, 0.05, adaptive.slope(Row::measured));
    checks.slope("adaptive", adaptive);
    Stream<Row> large = adaptive.rows().stream().filter(row -> row.unknowns() > 1000);
    double spread = AdaptiveChecks.spread(large.mapToDouble(Row::efficiency));
    findings.check("estimate / error, largest over least", "at most 2", spread <= 2, spread);
    checks.uniformDrift(problem, -1.0 / 3);
    checks.coldCounts("adaptive", adaptive);
  }

  private void solids() {
    findings.heading("d. Re-entrant solids");
    double[] two = {-1, 0, 1};
    double[][] planes = {two, two, {0, 1}};
    solid("prism", StudyMeshes.carved(world, "cube", planes, at -> at[0] + at[1] < 2));
    solid("Fichera", StudyMeshes.builtIn(world, "fichera:1"));
  }

  private void solid(String name, Hierarchy start) {
    for (int k = 1; k <= 2; k++) {
      String what = name + ", k = " + k;
      Formulation problem = hodge(k, AdaptiveChecks::swirl);
      AdaptiveTrial adaptive = checks.run(start, problem, checks.size(3), THETA);
      checks.slope(what, adaptive);
      // On smaller meshes the smooth part of the error hides the gain.
      if (checks.level() >= 5) {
        Row uniform = checks.run(start, problem, checks.size(3) / 2, 1).lastRow();
        // Both are brought to one size along their slopes.
        double growth = (double) uniform.unknowns() / (double) adaptive.lastRow().unknowns();
        double gain = Math.pow(growth, adaptive.slope(Row::estimate));
        double ratio = adaptive.lastRow().estimate() / uniform.estimate() * gain;
        findings.check(what + ": adaptive / uniform", "below 1", ratio < 1, ratio);
      }
    }
  }

  private void contraction() {
    findings.heading("e. Contraction on the L-shape");
    for (double theta : new double[] {0.1, 0.3, 0.5, 0.7}) {
      List<Double> shares = new ArrayList<>();
      ToDoubleFunction<Step> ofSigma =
          step -> {
            Estimate estimate = step.estimate();
            double[] squares = Objects.requireNonNull(estimate.ofSigma());
            BitSet marked = Strategy.TWO_SETS.mark(estimate, theta);
            shares.add(share(marked, estimate, estimate.indicators()));
            shares.add(share(marked, estimate, squares));
            return estimate.total(squares);
          };
      AdaptiveTrial trial =
          checks.onLShape(hodge(1, singular().f()), checks.size(2) / 50, theta, ofSigma);
      String what = "theta = " + theta + ": ";
      double[] factors = {factor(trial, Row::measured), factor(trial, Row::estimate)};
      boolean contracts = Math.max(factors[0], factors[1]) < 1;
      findings.check(what + "factors of eta_s and eta", "below 1", contracts, factors);
      double least = Collections.min(shares);
      findings.check(
          what + "least share marked", "at least " + theta, least >= theta * (1 - 1e-12), least);
    }
  }

  private static double share(BitSet marked, Estimate estimate, double[] squares) {
    double[] ofMarked = marked.stream().mapToDouble(cell -> squares[cell]).toArray();
    return Math.pow(estimate.total(ofMarked) / estimate.total(squares), 2);
  }

  private static double factor(AdaptiveTrial trial, ToDoubleFunction<Row> quantity) {
    return Math.exp(
        Slope.of(
            IntStream.range(0, trial.rows().size()).asDoubleStream().toArray(),
            trial.rows().stream().mapToDouble(quantity).map(Math::log).toArray()));
  }
}
