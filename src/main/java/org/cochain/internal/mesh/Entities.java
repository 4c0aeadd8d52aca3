package org.cochain.internal.mesh;

import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;

/**
 * The vertices, edges or faces of a mesh, numbered across the ranks.
 *
 * @param halo the owned entities, and as ghosts the others that this rank's cells have
 * @param ofCells the local numbers of each cell's entities, in the order of {@link Simplex}
 */
public record Entities(Halo halo, int perCell, int[] ofCells) {
  public Layout layout() {
    return halo.layout();
  }

  public int of(int cell, int localEntity) {
    return ofCells[cell * perCell + localEntity];
  }

  /** Collective. The number of cells, on all ranks, around each local entity. */
  double[] countCells() {
    double[] cells = new double[halo.size()];
    for (int entity : ofCells) {
      cells[entity]++;
    }
    halo.accumulate(cells);
    halo.update(cells);
    return cells;
  }
}
