package org.cochain.internal.solver.spec;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cochain.internal.linalg.Blocks;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.amg.Coarsenings;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MatrixSpace;
import org.jspecify.annotations.Nullable;

/**
 * What a preconditioner is built for.
 *
 * @param fields the blocks of a system of several fields, or none
 */
public record Target(
    SystemMatrix matrix, DiscreteSpace space, @Nullable Fields fields, Setup setup) {
  /** What all parts of one set-up share. */
  public record Setup(Coarsenings coarsenings, Set<String> warnings) {
    /** For a set-up that will not be refreshed. */
    public static Setup once() {
      return new Setup(Coarsenings.forgotten(), new LinkedHashSet<>());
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
   */
  public record Block(
      String name,
      SystemMatrix norm,
      DiscreteSpace space,
      int sign,
      List<SparseMatrix> before,
      boolean isDiagonal) {}

  /** A part of the same set-up. */
  Target inner(SystemMatrix innerMatrix, DiscreteSpace innerSpace) {
    return new Target(innerMatrix, innerSpace, null, setup);
  }

  /** As {@link #inner(SystemMatrix, DiscreteSpace)}, where only the matrix is known. */
  Target inner(SystemMatrix innerMatrix) {
    return inner(innerMatrix, MatrixSpace.of(List.of()));
  }
}
