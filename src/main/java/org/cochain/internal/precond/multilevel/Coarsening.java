package org.cochain.internal.precond.multilevel;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.setup.SetupContext;

/** A way from a level to the next coarser one. This is all in which multilevel methods differ. */
@FunctionalInterface
public interface Coarsening {
  /**
   * A level that has been built, and the way on from it.
   *
   * @param around puts the level's smoother and prolongation around the method for those below
   */
  record Step(UnaryOperator<Preconditioner> around, SetupContext coarse, Coarsening next) {}

  /**
   * Collective. Nothing if the level is to be the coarsest. {@link Descent#step} makes the usual
   * step.
   */
  Optional<Step> coarsen(SetupContext fine, Descent descent);

  /** Whether each coarse matrix is P'AP, so that a cycle is sure to contract. */
  default boolean isGalerkin() {
    return true;
  }

  /** The name under which the level that it coarsens is metered. */
  default String part(String method, int level) {
    return Meter.level(method, level);
  }
}
