package org.cochain;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.cochain.internal.precond.ForeignOperator;
import org.cochain.internal.solver.spec.BlockChoices;
import org.cochain.internal.solver.spec.Compositions;
import org.cochain.internal.solver.spec.PreconditionerChoice;

/**
 * The recipe for a preconditioner, from which a {@link Solver} builds one for its system. It is
 * immutable, and nothing here is collective.
 */
public final class Preconditioner {
  final PreconditionerChoice choice;

  private Preconditioner(PreconditionerChoice choice) {
    this.choice = choice;
  }

  /** Takes a spec as {@code --pc} does, such as {@code hx(nodal=bpx)}. */
  public static Preconditioner of(String spec) {
    return of(spec, Map.of());
  }

  /**
   * Takes a spec in which further names may stand anywhere, such as {@code vcycle(coarse=mine)}.
   */
  public static Preconditioner of(String spec, Map<String, Preconditioner> named) {
    return new Preconditioner(
        PreconditionerChoice.parse(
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
        target -> {
          Operator operator = builder.apply(new Matrix(target.matrix().sparse()));
          return new ForeignOperator(
              name, (r, x) -> operator.apply(r.values(), x.values()), target.matrix());
        });
  }

  /** Returns B_1 + B_2 + ... */
  public static Preconditioner sum(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(Compositions.sum(choices(first, others)));
  }

  /**
   * Returns the symmetric product: the factors correct the residual in turn, and all but the last
   * again in reverse.
   */
  public static Preconditioner product(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(Compositions.product(choices(first, others)));
  }

  /** Returns P B P', where the columns of P span a subspace and B is built for P'AP. */
  public static Preconditioner subspace(Matrix basis, Preconditioner inner) {
    return new Preconditioner(
        Compositions.inSubspace("the subspace's basis", target -> basis.entries, inner.choice));
  }

  /**
   * Returns the block diagonal form for a problem of several fields, from a recipe for each or one
   * for all.
   */
  public static Preconditioner diagonal(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(BlockChoices.diagonal(choices(first, others)));
  }

  /** As {@link #diagonal}, for the block lower triangular form, which needs GMRES. */
  public static Preconditioner triangular(Preconditioner first, Preconditioner... others) {
    return new Preconditioner(BlockChoices.triangular(choices(first, others)));
  }

  private static List<PreconditionerChoice> choices(
      Preconditioner first, Preconditioner... others) {
    return Stream.concat(Stream.of(first), Stream.of(others)).map(recipe -> recipe.choice).toList();
  }
}
