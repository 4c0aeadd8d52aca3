package org.cochain.internal.solve.adapt;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.mesh.refine.Marking;
import org.cochain.internal.problem.estimate.Estimate;
import org.cochain.internal.problem.estimate.Estimator;
import org.cochain.internal.problem.estimate.Estimator.Norm;
import org.cochain.internal.system.Formulation;
import org.jspecify.annotations.Nullable;

/** An estimator with its way of marking. */
public enum Strategy {
  /** The energy error of a problem of one field. */
  RESIDUAL(Norm.ENERGY),
  /** Li's AMFEM. */
  NATURAL(Norm.NATURAL),
  /** Li's AMFEM-M. */
  SMOOTH_LOAD(Norm.NATURAL_WITH_SMOOTH_LOAD),
  /**
   * Li's AMFEM-APPROX, which resolves the load before the first solve, and then keeps its
   * projection.
   */
  LOAD_FIRST(Norm.NATURAL_WITH_FROZEN_LOAD),
  /** Chen and Wu's Algorithm 1, which marks for d sigma as well as for the whole. */
  TWO_SETS(Norm.DERIVATIVES),
  /** Their estimator with one marking: Remark 22. */
  ONE_SET(Norm.DERIVATIVES);

  /** Below this share of the estimate, its part for sigma is the solver's error. */
  private static final double NOISE = 1e-5;

  private final Norm norm;

  Strategy(Norm norm) {
    this.norm = norm;
  }

  /** The strategy with a name, or for none the first that suits the problem. */
  public static Strategy of(@Nullable String name, Formulation problem) {
    Set<Norm> norms = problem.equation().estimators().keySet();
    List<Strategy> fitting = Stream.of(values()).filter(each -> norms.contains(each.norm)).toList();
    return fitting.stream()
        .filter(strategy -> name == null || strategy.toString().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "this problem has no strategy '%s'; its strategies are %s",
                    String.valueOf(name),
                    fitting.stream().map(Strategy::toString).collect(Collectors.joining(", "))));
  }

  /** Collective. Takes the solution's fields, and the frozen load if there is one. */
  public Estimate estimate(
      Formulation problem, List<DiscreteField> solution, List<DiscreteField> frozen) {
    Estimator estimator = Objects.requireNonNull(problem.equation().estimators().get(norm));
    return estimator.estimate(problem.data(), solution, frozen);
  }

  /** Collective. */
  public BitSet mark(Estimate estimate, double bulk) {
    BitSet marked = Marking.bulk(estimate.communicator(), estimate.indicators(), bulk);
    double[] ofSigma = estimate.ofSigma();
    if (this == TWO_SETS && ofSigma != null && estimate.total(ofSigma) > NOISE * estimate.total()) {
      marked.or(Marking.bulk(estimate.communicator(), ofSigma, bulk));
    }
    return marked;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
