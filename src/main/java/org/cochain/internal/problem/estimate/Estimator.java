package org.cochain.internal.problem.estimate;

import java.util.List;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.WeakForm;

/** Estimates the error of a solution, cell by cell. */
@FunctionalInterface
public interface Estimator {
  /** What is estimated. {@link MixedEstimator} defines the four terms of a mixed problem's norm. */
  enum Norm {
    /** The energy of a problem of one field. */
    ENERGY,
    /**
     * All four terms: Li, "Quasi-optimal adaptive mixed finite element methods for controlling
     * natural norm errors", section 3.1.
     */
    NATURAL,
    /** The same for the last degree, with h |grad f| in place of |f - d sigma|: his AMFEM-M. */
    NATURAL_WITH_SMOOTH_LOAD,
    /** The same for the last degree, with a frozen projection in place of f: his AMFEM-APPROX. */
    NATURAL_WITH_FROZEN_LOAD,
    /**
     * The two derivatives alone: Chen and Wu, "Convergence of adaptive mixed finite element methods
     * for the Hodge Laplacian equation", section 4.1.
     */
    DERIVATIVES
  }

  /** Collective. Takes the fields in the equation's order, and the frozen load if there is one. */
  Estimate estimate(WeakForm data, List<DiscreteField> fields, List<DiscreteField> frozen);
}
