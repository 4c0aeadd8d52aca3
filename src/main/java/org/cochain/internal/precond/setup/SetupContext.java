package org.cochain.internal.precond.setup;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a preconditioner is built for: an operator, and what is known beyond it.
 *
 * @param fields the blocks of a system of several fields
 * @param laplacian the terms of a system that is a whole Hodge Laplacian
 * @param asker the method that is being built, as the user named it
 */
public record SetupContext(
    SystemOperator operator,
    DiscreteSpace space,
    @Nullable Fields fields,
    @Nullable Laplacian laplacian,
    Setup setup,
    Asker asker) {
  /** What all parts of one set-up share. */
  public record Setup(TransferCache transfers, Set<String> warnings) {
    /** For a set-up that will not be refreshed. */
    public static Setup once() {
      return new Setup(TransferCache.none(), new LinkedHashSet<>());
    }
  }

  /** A method's name, and its place in a spec, for messages. */
  public interface Asker {
    String word();

    default BadInputException error(String problem) {
      return new BadInputException("%s", problem);
    }
  }

  /**
   * The blocks of a system of several fields.
   *
   * @param main the block that a method for one field applies to
   */
  public record Fields(Blocks blocks, List<Block> rows, int main) {}

  /**
   * One field.
   *
   * @param norm the positive definite matrix whose inverse preconditions it. Fields may share one
   * @param sign that of its diagonal block or Schur complement
   * @param before its couplings to the fields before it
   * @param isDiagonal whether its norm couples no cells
   */
  public record Block(
      String name,
      StoredMatrix norm,
      DiscreteSpace space,
      int sign,
      List<SparseMatrix> before,
      boolean isDiagonal) {}

  /** A Hodge Laplacian on edges or faces, which has no large kernel, and its alpha (du, dv). */
  public record Laplacian(SparseMatrix whole, SparseMatrix stiffness) {}

  public static SetupContext of(SystemOperator operator, DiscreteSpace space, Setup setup) {
    return new SetupContext(operator, space, null, null, setup, () -> "the preconditioner");
  }

  /** For a set-up by itself, which will not be refreshed. */
  public static SetupContext of(SystemOperator operator, DiscreteSpace space) {
    return of(operator, space, Setup.once());
  }

  public SetupContext with(Fields blocks) {
    return new SetupContext(operator, space, blocks, laplacian, setup, asker);
  }

  public SetupContext with(Laplacian terms) {
    return new SetupContext(operator, space, fields, terms, setup, asker);
  }

  public SetupContext askedBy(Asker method) {
    return new SetupContext(operator, space, fields, laplacian, setup, method);
  }

  /** For a part of the same method. */
  public SetupContext inner(SystemOperator part, DiscreteSpace itsSpace) {
    return new SetupContext(part, itsSpace, null, null, setup, asker);
  }

  /** The same, where no more than the derivatives of its space are known. */
  public SetupContext inner(SystemOperator part, List<SparseMatrix> derivatives) {
    return inner(part, new DiscreteSpace.Bare(derivatives, space.hasUserNumbering()));
  }

  /** The same, where nothing is known of its space. */
  public SetupContext inner(SystemOperator part) {
    return inner(part, List.of());
  }

  public Layout layout() {
    return operator.range();
  }

  /** Collective. The operator with its entries. One without is refused in the asker's name. */
  public StoredMatrix matrix() {
    return operator
        .entries()
        .orElseThrow(
            () ->
                refusal(
                    "%s needs entries, but "
                        + operator.kind()
                        + " have no stored matrix, so their preconditioner must be one of "
                        + operator.suitableMethods()
                        + " and none, or a sum or a product of those"));
  }

  /** The error for a method that does not suit. Its name takes the place of {@code %s}. */
  public BadInputException refusal(String problem) {
    return asker.error(problem.replace("%s", asker.word()));
  }
}
