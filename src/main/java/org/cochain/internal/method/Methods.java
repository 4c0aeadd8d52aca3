package org.cochain.internal.method;

import static org.cochain.internal.method.Method.Role.ANYWHERE;
import static org.cochain.internal.method.Method.Role.HODGE;
import static org.cochain.internal.method.Method.Role.HX_SMOOTHER;
import static org.cochain.internal.method.Method.Role.NODAL;
import static org.cochain.internal.method.Method.Role.PATCH;
import static org.cochain.internal.method.Method.Role.POINT;
import static org.cochain.internal.method.Method.Role.SMOOTHER;
import static org.cochain.internal.method.Method.Scope.ANY;
import static org.cochain.internal.method.Method.Scope.LOWEST_ORDER;
import static org.cochain.internal.method.Method.Scope.ONE_FIELD;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.precond.auxiliary.NodalFields;
import org.cochain.internal.precond.auxiliary.Potentials;
import org.cochain.internal.precond.block.BlockRecipe;
import org.cochain.internal.precond.block.OnMainField;
import org.cochain.internal.precond.compose.Identity;
import org.cochain.internal.precond.compose.Product;
import org.cochain.internal.precond.compose.Sum;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.smoother.BlockJacobi;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.cochain.internal.precond.smoother.Jacobi;
import org.cochain.internal.precond.smoother.Schwarz;
import org.cochain.internal.precond.smoother.VertexPatches;

/** The table of methods, from which the reading of a spec, its errors and the help all follow. */
public final class Methods {
  static final List<Method> TABLE =
      List.of(
          new Method(
              "auto",
              "the method that suits the system",
              ONE_FIELD,
              spec -> Automatic.RECIPE,
              HODGE),
          new Method(
              "amg(smoother,threshold,cycle,coarse)",
              "algebraic multigrid for nodal unknowns",
              LOWEST_ORDER,
              Readers::amg,
              NODAL,
              HODGE),
          new Method(
              "hx(cycle,smoother,nodal,matrices)",
              "Hiptmair-Xu",
              LOWEST_ORDER,
              Readers::hiptmairXu),
          new Method(
              "edge-amg(coarsening,smoother,cycle,coarse)",
              "algebraic multigrid for edge unknowns",
              LOWEST_ORDER,
              Readers::edgeAmg),
          new Method(
              "hodge(B,inner,u)", "the auxiliary Hodge scheme", LOWEST_ORDER, Readers::hodge),
          new Method(
              "vcycle(smoother,coarse,levels)",
              "multigrid on nested spaces",
              LOWEST_ORDER,
              Readers::multigrid,
              NODAL,
              HODGE),
          new Method(
              "wcycle(smoother,coarse,levels)",
              "the same with a W-cycle",
              LOWEST_ORDER,
              Readers::multigrid,
              NODAL,
              HODGE),
          new Method(
              "bpx(smoother,coarse,levels)",
              "the same with the levels added",
              LOWEST_ORDER,
              Readers::multigrid,
              NODAL,
              HODGE),
          new Method(
              "pmg(smoother,coarse,cycle)",
              "multigrid in the order",
              ONE_FIELD,
              Readers::pMultigrid),
          new Method(
              "direct",
              "a dense factorisation",
              ONE_FIELD,
              spec -> new DirectSolve.Settings(),
              NODAL,
              HODGE),
          new Method(
              "gauss-seidel(sweeps,extra)",
              "l1 Gauss-Seidel",
              ONE_FIELD,
              spec -> new GaussSeidel.Settings(spec.count("sweeps", 1), spec.count("extra", 0)),
              POINT),
          new Method(
              "chebyshev(degree)",
              "Chebyshev of the fourth kind",
              ONE_FIELD,
              spec -> new Chebyshev.Settings(spec.count("degree", 2)),
              POINT),
          new Method(
              "jacobi(sweeps)",
              "Jacobi",
              ONE_FIELD,
              spec -> new Jacobi(spec.count("sweeps", 1)),
              POINT),
          new Method("ilu", "ILU(0)", ONE_FIELD, spec -> new IncompleteCholesky.Settings(), POINT),
          new Method(
              "sait(threshold,steps)",
              "sparse approximate inverses of ILU(0)",
              ONE_FIELD,
              spec ->
                  new IncompleteCholesky.Sait(
                      spec.share("threshold", 0.05), spec.count("steps", 10)),
              POINT),
          new Method(
              "hybrid(smoother,sweeps)",
              "Hiptmair's smoother",
              ONE_FIELD,
              Readers::hybrid,
              SMOOTHER),
          new Method(
              "patch(degree)",
              "additive vertex patches",
              ONE_FIELD,
              spec -> new VertexPatches(spec.count("degree", 2)),
              PATCH),
          new Method(
              "schwarz(patch)",
              "multiplicative vertex patches",
              ONE_FIELD,
              spec -> new Schwarz.Settings(spec.choice("patch", Schwarz.Patch.STAR)),
              PATCH),
          new Method("none", "no preconditioner", ANY, spec -> new Identity(), HODGE),
          new Method(
              "sum(B,...)", "B1 + B2 + ...", ANY, spec -> new Sum(spec.arguments(1)), NODAL, HODGE),
          new Method(
              "product(B,...)",
              "the symmetric product",
              ONE_FIELD,
              spec -> new Product(spec.arguments(2)),
              NODAL,
              HODGE),
          new Method(
              "potentials(B)",
              "B on the potentials",
              ONE_FIELD,
              spec -> new Potentials(spec.argument(ANYWHERE).read())),
          new Method(
              "fields(B)",
              "B on each component of nodal vector fields",
              ONE_FIELD,
              spec -> new NodalFields(spec.argument(NODAL).read())),
          new Method(
              "subspace(B,basis)",
              "B on the columns of a matrix in a file",
              ONE_FIELD,
              FileRecipes::subspace),
          new Method("matrix(file)", "the matrix in a file", ANY, FileRecipes::matrix),
          new Method(
              "diagonal(B,...)",
              "block diagonal on several fields",
              ANY,
              spec -> new BlockRecipe(false, spec.arguments(1))),
          new Method(
              "triangular(B,...)",
              "block triangular on several fields",
              ANY,
              spec -> new BlockRecipe(true, spec.arguments(1))),
          new Method(
              "glt(smoother,curls,steps,cycles)",
              "Hiptmair-Xu with a mass smoother, for splines",
              ONE_FIELD,
              Readers::glt),
          new Method(
              "components",
              "each component's own inverse, for splines",
              ONE_FIELD,
              spec -> new BlockJacobi(),
              HX_SMOOTHER));

  /**
   * The names that a user's own recipe cannot have. This never grows: a program that had chosen the
   * name of a later method keeps its meaning.
   */
  private static final Pattern RESERVED =
      Pattern.compile(
          "auto|amg|hx|edge-amg|hodge|vcycle|wcycle|bpx|direct|gauss-seidel|chebyshev|jacobi|ilu|sait|"
              + "hybrid|patch|schwarz|none|sum|product|potentials|fields|subspace|matrix|diagonal|"
              + "triangular");

  private Methods() {}

  /** Checks the whole spec now, before any system is read. */
  public static Recipe parse(String spec) {
    return parse(spec, Map.of());
  }

  /** As {@link #parse(String)}, with further names that may stand anywhere. */
  public static Recipe parse(String spec, Map<String, Recipe> named) {
    Map<String, Recipe> sorted = new TreeMap<>(named);
    for (String name : sorted.keySet()) {
      if (RESERVED.matcher(name).matches() || !name.matches("[\\w.-]+")) {
        throw new BadInputException(
            "'%s' cannot name a preconditioner: it is taken, or is not one word", name);
      }
    }
    return new SpecReader(Spec.parse(spec), ANYWHERE, sorted).read();
  }

  /** A line for each method, with its settings and what it is. */
  public static String help() {
    int width = TABLE.stream().mapToInt(method -> method.signature().length()).max().orElseThrow();
    return TABLE.stream()
        .map(
            method ->
                method.signature()
                    + " ".repeat(width + 2 - method.signature().length())
                    + method.summary())
        .collect(Collectors.joining("\n"));
  }

  /** Extends a recipe for one field to several, of which {@code auto} takes the easier ones. */
  public static Recipe onMainField(Recipe recipe) {
    return new OnMainField(recipe, Automatic.RECIPE);
  }

  static Optional<Method> named(String name) {
    return TABLE.stream().filter(method -> method.name().equals(name)).findFirst();
  }
}
