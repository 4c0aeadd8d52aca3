package org.cochain.internal.studies;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.fem.estimate.Estimate;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solver.Formulation;
import org.cochain.internal.solver.adapt.Slope;
import org.cochain.internal.solver.adapt.Step;
import org.cochain.internal.solver.adapt.Strategy;

/** The theorems of Chen and Wu's adaptive method for the Hodge Laplacian. All is collective. */
public final class TwoSetsStudy {
  private static final double THETA = 0.5;

  private final Communicator world;
  private final int level;
  private final Findings findings;

  private TwoSetsStudy(Communicator world, int level, Findings findings) {
    this.world = world;
    this.level = level;
    this.findings = findings;
  }

  public static void run(Communicator world, int level, Findings findings) {
    TwoSetsStudy study = new TwoSetsStudy(world, level, findings);
    study.identities();
    study.smooth();
    study.corner();
    study.solids();
    study.contraction();
  }

  private static Formulation hodge(int degree, UnaryOperator<double[]> f) {
    return Formulation.of(
        BlockForm.Kind.HODGE,
        WeakForm.of(degree == 1 ? Space.CURL : Space.DIV).withOnlySource(Field.of(f)));
  }

  private static Formulation maxwell(UnaryOperator<double[]> f) {
    return Formulation.of(BlockForm.Kind.MAGNETOSTATICS, hodge(1, f).data());
  }

  private void identities() {
    findings.heading("a. Identities");
    Hierarchy meshes = StudyMeshes.builtIn(world, "fichera:2");
    for (int k = 1; k <= 2; k++) {
      NestedIdentities.check(findings, "k = " + k, meshes, hodge(k, AdaptiveTrial::swirl));
    }
    List<DiscreteField> fields =
        NestedIdentities.solve(maxwell(x -> new double[] {x[1], x[2], -x[0]}).assemble(meshes));
    findings.atMost(
        "Maxwell: sigma_h",
        NestedIdentities.EXACT,
        fields.get(1).unknowns().largest() / fields.get(0).unknowns().largest());
  }

  private void smooth() {
    findings.heading("b. Smooth solutions on the cube");
    AdaptiveTrial.Uniform meshes = AdaptiveTrial.Uniform.of(3, level);
    for (int k = 1; k <= 2; k++) {
      MixedSolution exact =
          (k == 1 ? SineField.normal(1, 2, 3) : SineField.tangential(1, 2, 3)).asForm(k);
      AdaptiveTrial.checkUniform(
          world,
          findings,
          "k = " + k,
          meshes,
          hodge(k, exact.f()),
          Strategy.TWO_SETS,
          step -> error(exact, step));
    }
    MixedSolution exact = SineField.normal(1, 2, -3).asForm(1);
    AdaptiveTrial.checkUniform(
        world,
        findings,
        "Maxwell",
        meshes,
        maxwell(exact.f()),
        Strategy.TWO_SETS,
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
    Hierarchy start = StudyMeshes.builtIn(world, "lshape:1");
    long size = AdaptiveTrial.size(2, level);
    AdaptiveTrial adaptive =
        AdaptiveTrial.run(
            start,
            hodge(1, exact.f()),
            Strategy.TWO_SETS,
            AdaptiveTrial.upTo(size, THETA),
            step -> error(exact, step));
    findings.within("slope of the error", -0.5, 0.05, adaptive.slope(AdaptiveTrial.Row::measured));
    adaptive.checkSlope(findings, "adaptive");
    double spread =
        AdaptiveTrial.spread(
            adaptive.rows().stream()
                .filter(row -> row.unknowns() > 1000)
                .mapToDouble(row -> row.estimate() / row.measured()));
    findings.check(
        "estimate / error, largest over least", "at most 2", Findings.rounded(spread), spread <= 2);
    AdaptiveTrial.checkUniformDrift(
        findings, start, hodge(1, exact.f()), Strategy.TWO_SETS, size / 2, -1.0 / 3);
    adaptive.checkColdCounts(findings, "adaptive");
  }

  private void solids() {
    findings.heading("d. Re-entrant solids");
    double[] two = {-1, 0, 1};
    Map<String, Hierarchy> solids = new LinkedHashMap<>();
    solids.put(
        "prism",
        StudyMeshes.carved(
            world, "cube", new double[][] {two, two, {0, 1}}, at -> at[0] + at[1] < 2));
    solids.put("Fichera", StudyMeshes.builtIn(world, "fichera:1"));
    long size = AdaptiveTrial.size(3, level);
    solids.forEach(
        (name, start) -> {
          for (int k = 1; k <= 2; k++) {
            String what = name + ", k = " + k;
            Formulation problem = hodge(k, AdaptiveTrial::swirl);
            AdaptiveTrial adaptive =
                AdaptiveTrial.run(
                    start, problem, Strategy.TWO_SETS, AdaptiveTrial.upTo(size, THETA));
            adaptive.checkSlope(findings, what);
            if (level < 5) {
              // On smaller meshes the smooth part of the error hides the gain.
              continue;
            }
            AdaptiveTrial uniform =
                AdaptiveTrial.run(
                    start, problem, Strategy.TWO_SETS, AdaptiveTrial.upTo(size / 2, 1));
            // Both are brought to one size along their slopes.
            double ratio =
                adaptive.lastRow().estimate()
                    / uniform.lastRow().estimate()
                    * Math.pow(
                        (double) uniform.lastRow().unknowns()
                            / (double) adaptive.lastRow().unknowns(),
                        adaptive.slope(AdaptiveTrial.Row::estimate));
            findings.check(
                what + ": adaptive / uniform", "below 1", Findings.rounded(ratio), ratio < 1);
          }
        });
  }

  private void contraction() {
    findings.heading("e. Contraction on the L-shape");
    for (double theta : new double[] {0.1, 0.3, 0.5, 0.7}) {
      List<Double> shares = new ArrayList<>();
      AdaptiveTrial trial =
          AdaptiveTrial.run(
              StudyMeshes.builtIn(world, "lshape:1"),
              hodge(1, singular().f()),
              Strategy.TWO_SETS,
              AdaptiveTrial.upTo(AdaptiveTrial.size(2, level) / 50, theta),
              step -> {
                Estimate estimate = step.estimate();
                double[] ofSigma = Objects.requireNonNull(estimate.ofSigma());
                BitSet marked = Strategy.TWO_SETS.mark(estimate, theta);
                for (double[] squares : List.of(estimate.indicators(), ofSigma)) {
                  shares.add(
                      Math.pow(
                          estimate.total(
                                  marked.stream().mapToDouble(cell -> squares[cell]).toArray())
                              / estimate.total(squares),
                          2));
                }
                return estimate.total(ofSigma);
              });
      double[] factors = {
        factor(trial, AdaptiveTrial.Row::measured), factor(trial, AdaptiveTrial.Row::estimate)
      };
      findings.check(
          "theta = " + theta + ": factors of eta_s and eta",
          "below 1",
          Findings.rounded(factors),
          Math.max(factors[0], factors[1]) < 1);
      double least = Collections.min(shares);
      findings.check(
          "theta = " + theta + ": least share marked",
          "at least " + theta,
          Findings.rounded(least),
          least >= theta * (1 - 1e-12));
    }
  }

  private static double factor(AdaptiveTrial trial, ToDoubleFunction<AdaptiveTrial.Row> quantity) {
    return Math.exp(
        Slope.of(
            IntStream.range(0, trial.rows().size()).asDoubleStream().toArray(),
            trial.rows().stream().mapToDouble(quantity).map(Math::log).toArray()));
  }
}
