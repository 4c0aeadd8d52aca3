package org.cochain.internal.solver.adapt;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.estimate.Estimate;
import org.cochain.internal.fem.estimate.Loads;
import org.cochain.internal.fem.estimate.MixedEstimator;
import org.cochain.internal.fem.estimate.PrimalEstimator;
import org.cochain.internal.mesh.refine.Marking;
import org.cochain.internal.solver.Formulation;
import org.jspecify.annotations.Nullable;

/** An estimator with its way of marking. */
public enum Strategy {
  /** The energy error of a problem of one field. */
  RESIDUAL(List.of()),
  /** Li's AMFEM. */
  NATURAL(List.of(BlockForm.Kind.DARCY, BlockForm.Kind.STOKES, BlockForm.Kind.HODGE)),
  /** Li's AMFEM-M. */
  SMOOTH_LOAD(List.of(BlockForm.Kind.DARCY, BlockForm.Kind.STOKES)),
  /**
   * Li's AMFEM-APPROX, which resolves the load before the first solve, and then keeps its
   * projection.
   */
  LOAD_FIRST(List.of(BlockForm.Kind.DARCY, BlockForm.Kind.STOKES)),
  /** Chen and Wu's Algorithm 1, which marks for d sigma as well as for the whole. */
  TWO_SETS(List.of(BlockForm.Kind.HODGE, BlockForm.Kind.MAGNETOSTATICS)),
  /** Their estimator with one marking: Remark 22. */
  ONE_SET(List.of(BlockForm.Kind.HODGE, BlockForm.Kind.MAGNETOSTATICS));

  /** Below this share of the estimate, its part for sigma is the solver's error. */
  private static final double NOISE = 1e-5;

  @SuppressWarnings("ImmutableEnumChecker") // The lists cannot be changed.
  private final List<BlockForm.Kind> kinds;

  Strategy(List<BlockForm.Kind> kinds) {
    this.kinds = kinds;
  }

  /** The strategy with a name, or for none the first that suits the problem. */
  public static Strategy of(@Nullable String name, Formulation problem) {
    BlockForm fields = problem.fields();
    List<Strategy> fitting =
        Stream.of(values())
            .filter(
                strategy ->
                    fields == null ? strategy == RESIDUAL : strategy.kinds.contains(fields.kind()))
            .toList();
    if (fitting.isEmpty() || problem.isLocal()) {
      throw new BadInputException(
          "there is no error estimator for %s",
          problem.isLocal()
              ? "the local coderivative"
              : "the " + Objects.requireNonNull(fields).kind() + " problem");
    }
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
    BlockForm form = problem.fields();
    if (form == null) {
      return PrimalEstimator.of(problem.data(), solution.get(0));
    }
    MixedEstimator.Norm norm =
        switch (this) {
          case TWO_SETS, ONE_SET -> MixedEstimator.Norm.DERIVATIVES;
          case SMOOTH_LOAD -> MixedEstimator.Norm.NATURAL_WITH_SMOOTH_LOAD;
          case RESIDUAL, NATURAL, LOAD_FIRST -> MixedEstimator.Norm.NATURAL;
        };
    return MixedEstimator.of(
        form,
        norm,
        solution,
        new Loads(form.data(), solution.get(0).space().mesh(), solution.size() / 2, frozen));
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
