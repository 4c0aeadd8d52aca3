package org.cochain.internal.solver.spec;

import java.util.List;
import java.util.Locale;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.amg.Amg;
import org.cochain.internal.precond.edgeamg.AggregateCoarsening;
import org.cochain.internal.precond.edgeamg.EdgeAmg;
import org.cochain.internal.precond.edgeamg.EdgeCoarsening;
import org.cochain.internal.precond.edgeamg.PathCoarsening;
import org.cochain.internal.precond.edgeamg.RefinementCoarsening;
import org.cochain.internal.precond.smoother.Hybrid;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MatrixSpace;

/** The choice {@code edge-amg}. */
record EdgeAmgChoice(Coarsening coarsening, PreconditionerChoice smoother) {
  static final EdgeAmgChoice ALGEBRAIC =
      new EdgeAmgChoice(Coarsening.AGGREGATES, SmootherChoices.SCHWARZ);

  enum Coarsening {
    AUTO,
    AGGREGATES,
    REFINEMENT,
    PATHS
  }

  static PreconditionerChoice of(Spec spec, Vocabulary vocabulary) {
    spec.allowing("coarsening", "smoother");
    Coarsening asked =
        spec.get("coarsening", value -> value.asChoice(Coarsening.class), Coarsening.AUTO);
    PreconditionerChoice smoother =
        spec.get(
            "smoother",
            value -> vocabulary.levelSmoother(value, point -> SmootherChoices.hybrid(point, 1)),
            SmootherChoices.SCHWARZ);
    return target ->
        new EdgeAmgChoice(settled(asked, spec, target.space()), smoother).build(target);
  }

  private static Coarsening settled(Coarsening asked, Spec spec, DiscreteSpace space) {
    if (space.degree() != 1) {
      throw spec.error(
          "edge-amg is for edge unknowns, and needs the discrete gradient; use "
              + (space.degree() == 0 ? "amg for nodal" : "hx for face")
              + " unknowns");
    }
    if (!space.isLowestOrder()) {
      throw spec.error(
          "edge-amg needs an unknown for each edge; with a given interpolation use hx");
    }
    if (asked == Coarsening.AGGREGATES || asked == Coarsening.PATHS) {
      return asked;
    }
    boolean isRefined = space.nesting().hasWholeLevels();
    if (asked == Coarsening.REFINEMENT && !isRefined) {
      throw spec.error(
          "coarsening=refinement needs a uniformly refined mesh or prolongations; use"
              + " coarsening=aggregates");
    }
    return isRefined ? Coarsening.REFINEMENT : Coarsening.AGGREGATES;
  }

  Preconditioner build(Target target) {
    return EdgeAmg.of(target.matrix(), target.space().derivatives().get(0), method(target.space()))
        .cycle(
            "edge AMG by " + coarsening.name().toLowerCase(Locale.ROOT),
            level -> smootherOn(level, target),
            level -> coarsening == Coarsening.AGGREGATES && Amg.DOUBLED_LEVELS.contains(level));
  }

  /** Aggregates follow alpha, so the gradients, which follow beta, get an AMG of their own. */
  private Smoother smootherOn(EdgeAmg.Level level, Target target) {
    Smoother own =
        smoother.smoother(target.inner(level.matrix(), MatrixSpace.of(List.of(level.gradient()))));
    return coarsening == Coarsening.AGGREGATES && level.matrix().equals(target.matrix())
        ? Hybrid.multiplicative(level.matrix(), level.gradient(), own, Amg.DEFAULT)
        : own;
  }

  private EdgeCoarsening method(DiscreteSpace space) {
    return switch (coarsening) {
      case PATHS -> new PathCoarsening();
      case REFINEMENT -> {
        DiscreteSpace.Nested nested = space.nested(false).orElseThrow();
        yield new RefinementCoarsening(nested.wholeStages(), nested.coarsestDerivative());
      }
      case AUTO, AGGREGATES -> new AggregateCoarsening();
    };
  }
}
