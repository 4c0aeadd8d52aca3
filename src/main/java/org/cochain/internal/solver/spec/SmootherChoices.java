package org.cochain.internal.solver.spec;

import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.Hybrid;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.cochain.internal.precond.smoother.Schwarz;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.precond.smoother.Stars;
import org.cochain.internal.precond.smoother.VertexPatches;

/** The smoothers, which are preconditioners too. */
final class SmootherChoices {
  static final PreconditionerChoice GAUSS_SEIDEL = of(SmootherRecipe.gaussSeidel(1));

  static final PreconditionerChoice SCHWARZ = schwarz(Schwarz.Patch.STAR);

  private SmootherChoices() {}

  /** A smoother that is its own preconditioner. */
  private interface Smoothing extends PreconditionerChoice {
    @Override
    Smoother smoother(Target target);

    @Override
    default Preconditioner build(Target target) {
      return smoother(target);
    }
  }

  static PreconditionerChoice of(Spec spec, Vocabulary vocabulary) {
    return switch (spec.word()) {
      case "gauss-seidel" -> {
        SmootherRecipe plain =
            SmootherRecipe.gaussSeidel(
                spec.allowing("sweeps", "extra").get("sweeps", Spec::asCount, 1));
        yield of(spec.get("extra", value -> plain.reinforced(value.asCount()), plain));
      }
      case "chebyshev" ->
          of(SmootherRecipe.chebyshev(spec.allowing("degree").get("degree", Spec::asCount, 2)));
      case "jacobi" -> jacobi(spec.allowing("sweeps").get("sweeps", Spec::asCount, 1));
      case "ilu" -> {
        spec.allowing();
        yield damped(IncompleteCholesky::of);
      }
      case "sait" -> {
        double threshold =
            spec.allowing("threshold", "steps").get("threshold", Spec::asShare, 0.05);
        int steps = spec.get("steps", Spec::asCount, 10);
        yield damped(a -> IncompleteCholesky.of(a).approximateInverse(threshold, steps));
      }
      case "patch" -> patch(spec.allowing("degree").get("degree", Spec::asCount, 2));
      case "schwarz" ->
          spec.allowing("patch")
              .get("patch", value -> schwarz(value.asChoice(Schwarz.Patch.class)), SCHWARZ);
      default ->
          hybrid(
              spec.allowing("smoother", "sweeps")
                  .get(
                      "smoother",
                      value -> vocabulary.among(Vocabulary.POINT_SMOOTHERS, value),
                      GAUSS_SEIDEL),
              spec.get("sweeps", Spec::asCount, 1));
    };
  }

  static PreconditionerChoice of(SmootherRecipe recipe) {
    return (Smoothing) target -> recipe.build(target.matrix());
  }

  /** Only as a smoother does one sweep need damping. */
  static PreconditionerChoice jacobi(int sweeps) {
    return new PreconditionerChoice() {
      @Override
      public Preconditioner build(Target target) {
        return sweeps == 1 ? Preconditioners.jacobi(target.matrix()) : smoother(target);
      }

      @Override
      public Smoother smoother(Target target) {
        return SmootherRecipe.jacobi(sweeps).build(target.matrix());
      }
    };
  }

  /** A method that has no bound of its own on its spectrum, and so is damped as a smoother. */
  private static PreconditionerChoice damped(Recipe recipe) {
    return new PreconditionerChoice() {
      @Override
      public Preconditioner build(Target target) {
        return recipe.build(target.matrix());
      }

      @Override
      public Smoother smoother(Target target) {
        Preconditioner b = build(target);
        return Chebyshev.smoothing(target.matrix(), b, 1, "damped " + b.describe().label());
      }
    };
  }

  /** On nodal unknowns it is the point smoother. */
  static PreconditionerChoice hybrid(PreconditionerChoice point, int sweeps) {
    return hybrid(point, point, sweeps);
  }

  private static PreconditionerChoice hybrid(
      PreconditionerChoice point, PreconditionerChoice potentials, int sweeps) {
    return (Smoothing)
        target -> {
          SmootherRecipe onPoints = a -> point.smoother(target.inner(a));

          SmootherRecipe once =
              target.space().degree() == 0
                  ? onPoints
                  : a ->
                      Hybrid.multiplicative(
                          a,
                          lastDerivative(target),
                          onPoints.build(a),
                          b -> potentials.smoother(target.inner(b)));
          return once.repeated(sweeps).build(target.matrix());
        };
  }

  /**
   * Up to three sweeps save as much time as they take, and make the count less sensitive to the
   * mesh. Only for nodal potentials is one as good.
   */
  static PreconditionerChoice forMultigrid() {
    PreconditionerChoice thorough = of(SmootherRecipe.gaussSeidel(3).reinforced(2));
    PreconditionerChoice light = of(SmootherRecipe.gaussSeidel(1).reinforced(1));
    return (Smoothing)
        target ->
            hybrid(thorough, target.space().degree() == 1 ? light : thorough, 1).smoother(target);
  }

  /** The hybrid smoother as a term of an additive method. */
  static PreconditionerChoice additiveHybrid(PreconditionerChoice point) {
    return target -> {
      Recipe onPoints = a -> point.build(target.inner(a));

      return target.space().degree() == 0
          ? onPoints.build(target.matrix())
          : Hybrid.additive(target.matrix(), lastDerivative(target), onPoints);
    };
  }

  /** On nodal unknowns a patch is one vertex. */
  static PreconditionerChoice patch(int degree) {
    Smoothing onVertices =
        target -> {
          SystemMatrix a = target.matrix();
          Preconditioner patches =
              target.space().degree() == 0
                  ? Preconditioners.jacobi(a)
                  : VertexPatches.of(a, target.space().derivatives());
          return Chebyshev.smoothing(
              a, patches, degree, "vertex patches under Chebyshev of degree " + degree);
        };
    return new StarChoice(onVertices, (stars, a) -> stars.additive(a, degree));
  }

  /** On nodal unknowns it is Gauss-Seidel. */
  private static PreconditionerChoice schwarz(Schwarz.Patch patch) {
    Smoothing onVertices =
        target ->
            target.space().degree() == 0
                ? GAUSS_SEIDEL.smoother(target)
                : Schwarz.withJacobi(target.matrix(), target.space().derivatives(), patch);
    return new StarChoice(onVertices, Stars::multiplicative);
  }

  /**
   * Beyond the lowest order an empty row is a gradient without mass, and must not pass for a fixed
   * one.
   */
  static SparseMatrix lastDerivative(Target target) {
    SparseMatrix derivative = target.space().derivatives().get(target.space().degree() - 1);
    double[] diagonal = target.matrix().sparse().diagonal();
    return target.space().isLowestOrder()
        ? derivative
        : derivative.mapAndDropZeros((row, column, value) -> diagonal[row] == 0 ? 0 : value);
  }
}
