package org.cochain.internal.solver;

import java.util.Locale;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.amg.Amg;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.smoother.SmootherRecipe;

/** The meaning of a preconditioner spec: a recipe for any system. */
@FunctionalInterface
public interface PreconditionerChoice {
  /** Collective. */
  Recipe recipeFor(DeRhamSystem system);

  /** Checks the whole spec now, before any system is read. */
  static PreconditionerChoice parse(String text) {
    Spec spec = Spec.parse(text);
    return switch (spec.oneOf("auto", "amg", "hx", "jacobi", "none")) {
      case "auto" -> {
        PreconditionerChoice hx = hiptmairXu(spec.allowing());
        yield system -> system.degree() == 0 ? Amg.DEFAULT : hx.recipeFor(system);
      }
      case "hx" -> hiptmairXu(spec);
      default -> {
        Recipe recipe = scalar(spec, Amg.DEFAULT);
        yield system -> recipe;
      }
    };
  }

  private static PreconditionerChoice hiptmairXu(Spec spec) {
    spec.allowing("cycle", "smoother", "nodal");
    HiptmairXu.Cycle cycle =
        spec.get("cycle", PreconditionerChoice::cycle, HiptmairXu.Cycle.MULTIPLICATIVE);
    SmootherRecipe smoother =
        spec.get("smoother", PreconditionerChoice::smoother, SmootherRecipe.gaussSeidel(1));
    Recipe nodal =
        spec.get(
            "nodal",
            value -> {
              value.oneOf("amg", "jacobi");
              return scalar(value, Amg.AUXILIARY);
            },
            Amg.AUXILIARY);
    return system -> {
      if (system.degree() == 0) {
        throw spec.error(
            "hx is for edge and face unknowns, and needs the discrete gradient and the vertex"
                + " coordinates; for nodal unknowns use amg");
      }
      return new HiptmairXu(system.formSpace(), cycle, smoother, nodal);
    };
  }

  private static HiptmairXu.Cycle cycle(Spec spec) {
    return HiptmairXu.Cycle.valueOf(
        spec.allowing().oneOf("multiplicative", "additive").toUpperCase(Locale.ROOT));
  }

  /** The preconditioners that need nothing but the matrix. */
  private static Recipe scalar(Spec spec, Amg defaults) {
    if (spec.word().equals("amg")) {
      spec.allowing("smoother", "threshold");
      return new Amg(
          spec.get("smoother", PreconditionerChoice::smoother, defaults.smoother()),
          spec.get("threshold", Spec::asNumber, defaults.threshold()));
    }
    return spec.allowing().word().equals("jacobi")
        ? Preconditioners::jacobi
        : a -> Preconditioners.identity(a.layout());
  }

  private static SmootherRecipe smoother(Spec spec) {
    return switch (spec.oneOf("gauss-seidel", "chebyshev", "jacobi")) {
      case "chebyshev" ->
          SmootherRecipe.chebyshev(spec.allowing("degree").get("degree", Spec::asCount, 2));
      case "jacobi" ->
          SmootherRecipe.jacobi(spec.allowing("sweeps").get("sweeps", Spec::asCount, 1));
      default ->
          SmootherRecipe.gaussSeidel(spec.allowing("sweeps").get("sweeps", Spec::asCount, 1));
    };
  }
}
