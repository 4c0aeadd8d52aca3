package org.cochain.internal.solver.spec;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.precond.amg.Amg;
import org.cochain.internal.precond.multigrid.Multigrid;

/** The names in a spec, and which may stand where. */
final class Vocabulary {
  static final List<String> POINT_SMOOTHERS =
      List.of("gauss-seidel", "chebyshev", "jacobi", "ilu", "sait");
  static final List<String> IN_HIPTMAIR_XU =
      Stream.concat(POINT_SMOOTHERS.stream(), Stream.of("components")).toList();
  static final List<String> ON_HODGE =
      List.of(
          "auto",
          "vcycle",
          "ilu",
          "sait",
          "amg",
          "direct",
          "gauss-seidel",
          "chebyshev",
          "jacobi",
          "none",
          "sum",
          "product");
  private static final List<String> SMOOTHERS =
      List.of("gauss-seidel", "chebyshev", "jacobi", "ilu", "sait", "hybrid", "patch", "schwarz");
  static final List<String> NODAL =
      List.of(
          "amg",
          "vcycle",
          "wcycle",
          "bpx",
          "direct",
          "gauss-seidel",
          "chebyshev",
          "jacobi",
          "ilu",
          "sait",
          "sum",
          "product");
  private static final List<String> ALL =
      List.of(
          "auto",
          "amg",
          "hx",
          "edge-amg",
          "hodge",
          "vcycle",
          "wcycle",
          "bpx",
          "pmg",
          "direct",
          "gauss-seidel",
          "chebyshev",
          "jacobi",
          "ilu",
          "sait",
          "hybrid",
          "patch",
          "schwarz",
          "none",
          "sum",
          "product",
          "potentials",
          "fields",
          "subspace",
          "matrix",
          "diagonal",
          "triangular",
          "glt",
          "components");

  private static final List<String> LATER = List.of("pmg", "glt", "components");

  private final Map<String, PreconditionerChoice> named;

  Vocabulary(Map<String, PreconditionerChoice> named) {
    this.named = new TreeMap<>(named);
    for (String name : this.named.keySet()) {
      // A user's name that came before a built-in one keeps its meaning.
      if ((ALL.contains(name) && !LATER.contains(name)) || !name.matches("[\\w.-]+")) {
        throw new BadInputException(
            "'%s' cannot name a preconditioner: it is taken, or is not one word", name);
      }
    }
  }

  PreconditionerChoice any(Spec spec) {
    return among(ALL, spec);
  }

  /** One of some built-in names, or one of the user's. */
  PreconditionerChoice among(List<String> choices, Spec spec) {
    String word =
        spec.oneOf(Stream.concat(choices.stream(), named.keySet().stream()).toArray(String[]::new));
    PreconditionerChoice users = named.get(word);
    if (users != null) {
      spec.allowing();
      return users;
    }
    return switch (word) {
      case "none" -> {
        spec.allowing();
        yield new Unpreconditioned();
      }
      case "sum" -> Compositions.sum(arguments(spec, 1));
      case "product" -> Compositions.product(arguments(spec, 2));
      case "diagonal" -> BlockChoices.diagonal(arguments(spec, 1));
      case "triangular" -> BlockChoices.triangular(arguments(spec, 1));
      case "matrix" -> FileChoices.matrix(spec);
      default -> SplineChoices.added(spec, BlockChoices.onMainField(forOneField(spec)));
    };
  }

  private PreconditionerChoice forOneField(Spec spec) {
    return switch (spec.word()) {
      case "auto" -> {
        spec.allowing();
        yield Automatic::build;
      }
      case "glt", "components" -> SplineChoices.alone(spec);
      case "pmg" -> OrderChoice.of(spec, this);
      case "amg", "hx", "edge-amg", "hodge", "vcycle", "wcycle", "bpx" ->
          OrderChoice.above(forLowestOrder(spec));
      case "direct" -> MethodChoices.direct(spec);
      case "potentials" -> MethodChoices.potentials(spec, any(spec.onlyArgument()));
      case "fields" -> MethodChoices.fields(spec, nodal(spec.onlyArgument()));
      case "subspace" -> FileChoices.subspace(spec, any(spec.onlyArgument("basis")));
      default -> SmootherChoices.of(spec, this);
    };
  }

  private PreconditionerChoice forLowestOrder(Spec spec) {
    return switch (spec.word()) {
      case "amg" -> MethodChoices.amg(spec, this, Amg.DEFAULT);
      case "hx" -> MethodChoices.hiptmairXu(spec, this);
      case "edge-amg" -> EdgeAmgChoice.of(spec, this);
      case "hodge" -> HodgeChoice.of(spec, this);
      case "vcycle" -> MultigridChoice.of(spec, this, Multigrid.Cycle.V);
      case "wcycle" -> MultigridChoice.of(spec, this, Multigrid.Cycle.W);
      default -> MultigridChoice.of(spec, this, Multigrid.Cycle.ADDITIVE);
    };
  }

  /** A point smoother alone would leave the kernel of the stiffness term as it is. */
  PreconditionerChoice levelSmoother(Spec spec, UnaryOperator<PreconditionerChoice> withKernel) {
    PreconditionerChoice smoother = among(SMOOTHERS, spec);
    return POINT_SMOOTHERS.contains(spec.word()) ? withKernel.apply(smoother) : smoother;
  }

  /** A solver for the nodal problems inside another method. */
  PreconditionerChoice nodal(Spec spec) {
    return spec.word().equals("amg")
        ? OrderChoice.above(MethodChoices.amg(spec, this, Amg.AUXILIARY))
        : among(NODAL, spec);
  }

  private List<PreconditionerChoice> arguments(Spec spec, int least) {
    return spec.argumentsFrom(least).stream().map(this::any).toList();
  }
}
