package org.cochain.internal.studies;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.solver.Formulation;

/**
 * An exact solution of a mixed problem, with its derivatives and its load. The errors are
 * collective.
 */
record MixedSolution(
    UnaryOperator<double[]> sigma,
    UnaryOperator<double[]> dSigma,
    UnaryOperator<double[]> u,
    UnaryOperator<double[]> du,
    UnaryOperator<double[]> f) {
  /** Chen and Wu's error. */
  double ofDerivatives(DiscreteField sigmaH, DiscreteField uH) {
    return Math.hypot(
        sigmaH.distance(DiscreteField::derivative, dSigma),
        uH.space().isLast() ? 0 : uH.distance(DiscreteField::derivative, du));
  }

  /** That of both fields and both derivatives. */
  double inNaturalNorm(DiscreteField sigmaH, DiscreteField uH) {
    return Math.hypot(
        ofDerivatives(sigmaH, uH),
        Math.hypot(
            sigmaH.distance(DiscreteField::value, sigma), uH.distance(DiscreteField::value, u)));
  }

  /**
   * The Hodge Laplacian for a form degree, with the load f and natural conditions; in the last
   * degree, Darcy's problem.
   */
  static Formulation problem(int dimension, int degree, UnaryOperator<double[]> f) {
    WeakForm data = WeakForm.of(degree == 1 ? Space.CURL : Space.DIV).withOnlySource(Field.of(f));
    return degree == dimension
        ? Formulation.of(BlockForm.Kind.DARCY, data)
        : Formulation.of(BlockForm.Kind.HODGE, data.withEssential(List.of()));
  }
}
