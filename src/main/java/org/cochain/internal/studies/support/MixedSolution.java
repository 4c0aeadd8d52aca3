package org.cochain.internal.studies.support;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.problem.Darcy;
import org.cochain.internal.problem.HodgeLaplace;
import org.cochain.internal.problem.MixedEquation;
import org.cochain.internal.problem.MixedForm;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.system.ReducedSystem;

/**
 * An exact solution of a mixed problem, with its derivatives and its load. The errors are
 * collective.
 */
public record MixedSolution(
    UnaryOperator<double[]> sigma,
    UnaryOperator<double[]> dSigma,
    UnaryOperator<double[]> u,
    UnaryOperator<double[]> du,
    UnaryOperator<double[]> f) {
  /** Chen and Wu's error. */
  public double ofDerivatives(DiscreteField sigmaH, DiscreteField uH) {
    return Math.hypot(
        sigmaH.distance(DiscreteField::derivative, dSigma),
        uH.space().isDiscontinuous() ? 0 : uH.distance(DiscreteField::derivative, du));
  }

  /** That of both fields and both derivatives. */
  public double inNaturalNorm(DiscreteField sigmaH, DiscreteField uH) {
    return Math.hypot(
        ofDerivatives(sigmaH, uH),
        Math.hypot(
            sigmaH.distance(DiscreteField::value, sigma), uH.distance(DiscreteField::value, u)));
  }

  /**
   * The Hodge Laplacian for a form degree, with the load f and natural conditions; in the last
   * degree, Darcy's problem.
   */
  public static Formulation problem(int dimension, int degree, UnaryOperator<double[]> f) {
    WeakForm data = WeakForm.of(degree == 1 ? Space.CURL : Space.DIV).withOnlySource(Field.of(f));
    return new Formulation(
        equation(dimension, degree), degree == dimension ? data : data.withEssential(List.of()));
  }

  /** Collective. The same for u alone. */
  public static ReducedSystem reduced(Hierarchy meshes, int degree, UnaryOperator<double[]> f) {
    return reduced(meshes, degree, f, LocalCoderivative.identity());
  }

  /** Collective. The same with a tensor in the product of the local coderivative. */
  public static ReducedSystem reduced(
      Hierarchy meshes, int degree, UnaryOperator<double[]> f, double[][] tensor) {
    int n = meshes.finest().dimension();
    MixedForm form = equation(n, degree).mixedForm(problem(n, degree, f).data(), meshes.finest());
    return ReducedSystem.of(meshes, form.reduced(tensor));
  }

  private static MixedEquation equation(int dimension, int degree) {
    return degree == dimension ? new Darcy() : new HodgeLaplace();
  }
}
