package org.cochain.internal.method;

import static org.cochain.internal.method.Method.Role.ANYWHERE;
import static org.cochain.internal.method.Method.Role.HODGE;
import static org.cochain.internal.method.Method.Role.HX_SMOOTHER;
import static org.cochain.internal.method.Method.Role.NODAL;
import static org.cochain.internal.method.Method.Role.PATCH;
import static org.cochain.internal.method.Method.Role.POINT;
import static org.cochain.internal.method.Method.Role.SMOOTHER;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.cochain.internal.precond.auxiliary.Glt;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.hodge.AuxiliaryScheme;
import org.cochain.internal.precond.hodge.HodgeCycle;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.multilevel.Multigrid;
import org.cochain.internal.precond.multilevel.PMultigrid;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.multilevel.edge.EdgeAmg;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.precond.smoother.Hybrid;
import org.cochain.internal.precond.smoother.Jacobi;
import org.jspecify.annotations.Nullable;

/** Makes the recipes whose settings are too many for their lines in the table. */
final class Readers {
  private static final Recipe GAUSS_SEIDEL = new GaussSeidel.Settings(1);

  private static final Map<String, Cycle> CYCLES =
      Map.of("vcycle", Cycle.V, "wcycle", Cycle.W, "bpx", Cycle.ADDITIVE);

  private Readers() {}

  static Recipe amg(SpecReader spec) {
    Amg usual = spec.role() == NODAL ? Amg.AUXILIARY : Amg.DEFAULT;
    return new Amg(
        spec.choice("cycle", Cycle.V),
        spec.recipe("smoother", POINT).orElse(usual.smoother()),
        spec.share("threshold", usual.threshold()),
        coarse(spec, ANYWHERE),
        usual.isInner());
  }

  static Recipe edgeAmg(SpecReader spec) {
    return new EdgeAmg(
        spec.choice("coarsening", EdgeAmg.Method.AUTO),
        spec.choice("cycle", Cycle.V),
        levelSmoother(spec, Cycle.V).orElse(EdgeAmg.ALGEBRAIC.smoother()),
        coarse(spec, ANYWHERE));
  }

  static Recipe multigrid(SpecReader spec) {
    Cycle cycle = Objects.requireNonNull(CYCLES.get(spec.spec().word()));
    Recipe usual =
        cycle == Cycle.ADDITIVE ? new Hybrid.Additive(new Jacobi(1)) : Multigrid.SMOOTHER;
    return new Multigrid(
        cycle,
        levelSmoother(spec, cycle).orElse(usual),
        coarse(spec, ANYWHERE),
        Automatic.COARSEST,
        spec.isSet("levels", "halvings", "generations"));
  }

  static Recipe pMultigrid(SpecReader spec) {
    boolean halves =
        spec.setting("smoother", SMOOTHER).filter(smoother -> !smoother.fills(PATCH)).isPresent();
    Cycle cycle = spec.choice("cycle", Cycle.V);
    return new PMultigrid(
        cycle,
        levelSmoother(spec, cycle).orElse(PMultigrid.STARS),
        halves,
        spec.recipe("coarse", ANYWHERE).orElse(Automatic.RECIPE));
  }

  static Recipe hiptmairXu(SpecReader spec) {
    return new HiptmairXu(
        spec.choice("cycle", HiptmairXu.Cycle.MULTIPLICATIVE),
        spec.recipe("smoother", HX_SMOOTHER).orElse(null),
        spec.recipe("nodal", NODAL).orElse(null),
        spec.isSet("matrices", "galerkin", "virtual"));
  }

  static Recipe glt(SpecReader spec) {
    return new Glt(
        spec.recipe("smoother", HX_SMOOTHER).orElse(GAUSS_SEIDEL),
        spec.recipe("curls", HX_SMOOTHER).orElse(GAUSS_SEIDEL),
        spec.count("steps", 0),
        spec.count("cycles", 3));
  }

  static Recipe hybrid(SpecReader spec) {
    Recipe point = spec.recipe("smoother", POINT).orElse(GAUSS_SEIDEL);
    return new Hybrid(point, point, spec.count("sweeps", 1));
  }

  /** The inner method may stand in brackets by itself, or as a setting. */
  static Recipe hodge(SpecReader spec) {
    Optional<SpecReader> inner = spec.setting("inner", HODGE);
    if (!spec.spec().arguments().isEmpty()) {
      spec.spec().allowingSettings("u");
      inner = Optional.of(spec.argument(HODGE));
    }
    return new AuxiliaryScheme(
        inner.filter(method -> !method.isAuto()).map(Readers::onHodge).orElse(null),
        spec.isSet("u", "diagonal", "local"),
        Automatic.RECIPE);
  }

  private static AuxiliaryScheme.Inner onHodge(SpecReader inner) {
    Cycle cycle = CYCLES.get(inner.spec().word());
    if (cycle == null) {
      return new AuxiliaryScheme.Assembled(inner.read());
    }
    inner.spec().allowing("sweeps", "coarse");
    return new HodgeCycle(
        cycle, inner.count("sweeps", HodgeCycle.DEFAULT.sweeps()), coarse(inner, HODGE));
  }

  /** A point smoother alone would leave the kernel of the stiffness term as it is. */
  private static Optional<Recipe> levelSmoother(SpecReader spec, Cycle cycle) {
    UnaryOperator<Recipe> withKernel = cycle == Cycle.ADDITIVE ? Hybrid.Additive::new : Hybrid::new;
    return spec.setting("smoother", SMOOTHER)
        .map(
            smoother ->
                smoother.fills(POINT) ? withKernel.apply(smoother.read()) : smoother.read());
  }

  /** The solver of the coarsest level, or null to leave that to the method. */
  private static @Nullable Recipe coarse(SpecReader spec, Method.Role role) {
    return spec.setting("coarse", role)
        .filter(solver -> !solver.isAuto())
        .map(SpecReader::read)
        .orElse(null);
  }
}
