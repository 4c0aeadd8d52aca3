package org.cochain.internal.precond.multilevel;

import java.util.Set;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * The one builder of multilevel methods: a coarsening, a smoother, a coarsest solver and a cycle.
 * What it builds does not depend on the number of ranks, but for where the rows lie.
 *
 * @param name that under which the levels are metered
 * @param repeated the levels, from 0 for the finest, that even a V-cycle solves twice
 */
public record Multilevel(
    String name,
    Coarsening coarsening,
    Recipe smoother,
    CoarsestSolver coarsest,
    Cycle cycle,
    Set<Integer> repeated) {
  /** With fewer rows than this, a rank would spend longer on messages than on arithmetic. */
  public static final int ROWS_PER_RANK = 500;

  /**
   * Collective. A map from a coarse space, with its rows in a layout and its columns on as few
   * ranks as pay.
   */
  public static SparseMatrix gathered(SparseMatrix map, Layout rows) {
    return Matrices.moved(map, rows, map.domain().gathered(ROWS_PER_RANK));
  }

  /** Collective. The solver tree shows it under the title. */
  public Preconditioner build(String title, SetupContext finest) {
    return new Descent(this, finest).run(title);
  }
}
