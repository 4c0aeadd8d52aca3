package org.cochain;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.ForeignOperator;
import org.cochain.internal.precond.block.BlockRecipe;
import org.cochain.internal.precond.compose.Product;
import org.cochain.internal.precond.compose.Subspace;
import org.cochain.internal.precond.compose.Sum;
import org.cochain.internal.precond.setup.Recipe;

/**
 * The recipe for a preconditioner, from which a {@link Solver} builds one for its system. It is
 * immutable, and nothing here is collective.
 */
public final class Preconditioner {
  final Recipe choice;

  private Preconditioner(Recipe choice) {
    this.choice = choice;
  }

  /** Returns a line for each method that a spec can name, with its settings, for people to read. */
  public static String help() {
    return Methods.help();
  }

  /**
   * Takes a spec: the name of a method, with any settings in brackets, such as {@code
   * hx(nodal=bpx)}. {@link #help} lists the methods.
   */
  public static Preconditioner of(String spec) {
    return of(spec, Map.of());
  }

  /**
   * Takes a spec in which further names may stand anywhere, such as {@code vcycle(coarse=mine)}.
   */
  public static Preconditioner of(String spec, Map<String, Preconditioner> named) {
    return new Preconditioner(
        Methods.parse(
            spec,
            named.entrySet().stream()
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().choice))));
  }

  /**
   * Returns the user's own operator. The builder is called on all ranks together for each matrix
   * that the operator is to invert, which inside another method is an inner one; a row there may be
   * empty. CG and MINRES probe the operator, and refuse it by its name if it is not symmetric and
   * positive definite.
   */
  public static Preconditioner custom(String name, Function<Matrix, Operator> builder) {
    return new Preconditioner(
        context -> {
          Operator operator = builder.apply(Matrix.of(context.operator()));
          return new ForeignOperator(
              name, (r, x) -> operator.apply(r.values(), x.values()), context.operator());
        });
  }

  /** Returns B_1 + B_2 + ... */
  public static Preconditioner sum(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(new Sum(choices(first, others)));
  }

  /**
   * Returns the symmetric product: the factors correct the residual in turn, and all but the last
   * again in reverse.
   */
  public static Preconditioner product(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(Methods.onMainField(new Product(choices(first, others))));
  }

  /** Returns P B P', where the columns of P span a subspace and B is built for P'AP. */
  public static Preconditioner subspace(Matrix basis, Preconditioner inner) {
    return new Preconditioner(
        Methods.onMainField(new Subspace("the subspace's basis", basis.entries(), inner.choice)));
  }

  /**
   * Returns the block diagonal form for a problem of several fields, from a recipe for each or one
   * for all.
   */
  public static Preconditioner diagonal(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(new BlockRecipe(false, choices(first, others)));
  }

  /** As {@link #diagonal}, for the block lower triangular form, which needs GMRES. */
  public static Preconditioner triangular(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(new BlockRecipe(true, choices(first, others)));
  }

  private static List<Recipe> choices(Preconditioner first, Preconditioner... others) {
    return Stream.concat(Stream.of(first), Stream.of(others)).map(recipe -> recipe.choice).toList();
  }
}
