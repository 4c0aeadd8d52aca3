package org.cochain.internal.precond.setup;

import java.util.List;
import java.util.Map;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The way from a space down to a smaller one that is nested in it. Derivatives lead from the
 * vertices to a level's unknowns: none for H1, G for edges, and G then C for faces.
 */
public sealed interface Stage {
  /** One level, all of whose unknowns are smoothed. */
  record Whole(List<SparseMatrix> derivatives, SparseMatrix prolongation) implements Stage {
    /** The derivative into this level's unknowns. */
    public SparseMatrix lastDerivative() {
      return derivatives.get(derivatives.size() - 1);
    }
  }

  /** The same space in another numbering. */
  record Renumbering(SparseMatrix prolongation) implements Stage {}

  /**
   * Levels that each change a part of the space, and list only the basis functions that they
   * change. Any other function is listed once, on the highest lower level that changes it, or else
   * on level 0, which is the whole smaller space. So the lists together are O(N) long.
   *
   * @param levelOf the level that lists each of this rank's fine unknowns. They come first there,
   *     in their order
   */
  record Graded(int[] levelOf, List<Level> levels) implements Stage {}

  /**
   * The changed functions of one graded level.
   *
   * @param prolongations expresses in them the functions that they replace, by the level that lists
   *     those
   */
  record Level(
      Layout unknowns, List<SparseMatrix> derivatives, Map<Integer, SparseMatrix> prolongations) {}
}
