package org.cochain.internal.studies.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.solve.adapt.AdaptiveLoop;
import org.cochain.internal.solve.adapt.Goal;
import org.cochain.internal.solve.adapt.Slope;
import org.cochain.internal.solve.adapt.Step;
import org.cochain.internal.solve.adapt.Strategy;
import org.cochain.internal.system.Formulation;

/**
 * The record of an adaptive loop. All is collective.
 *
 * @param tenth the first meshes with a tenth of the unknowns that were asked for
 */
record AdaptiveTrial(Formulation problem, List<Row> rows, Hierarchy tenth, Hierarchy last) {

  /** One step, with what a study measures on it. */
  record Row(long unknowns, long cells, double estimate, double measured) {
    /** The estimate over the error, where that is what is measured. */
    double efficiency() {
      return estimate / measured;
    }
  }

  static AdaptiveTrial run(
      Hierarchy start,
      Formulation problem,
      Strategy strategy,
      Goal goal,
      ToDoubleFunction<Step> measure) {
    List<Row> rows = new ArrayList<>();
    List<Hierarchy> large = new ArrayList<>();
    long asked = Objects.requireNonNullElse(goal.unknowns(), 0L);
    Consumer<Step> recorder =
        step -> {
          long unknowns = step.system().unknowns();
          rows.add(new Row(unknowns, step.cells(), step.total(), measure.applyAsDouble(step)));
          if (large.isEmpty() && 10 * unknowns >= asked) {
            large.add(step.meshes());
          }
        };
    AdaptiveLoop.Result result =
        AdaptiveLoop.run(start, problem, strategy, goal, AdaptiveLoop.Solving.DEFAULT, recorder);
    if (result.shortfall().isPresent()) {
      throw new BadInputException("an adaptive loop stopped early: %s", result.shortfall().get());
    }
    return new AdaptiveTrial(problem, rows, large.get(0), result.last().meshes());
  }

  Row lastRow() {
    return rows.get(rows.size() - 1);
  }

  double slope(ToDoubleFunction<Row> quantity) {
    return Slope.overLastDecade(rows, Row::unknowns, quantity);
  }
}
