package org.cochain.internal.mesh;

import java.util.BitSet;
import java.util.function.IntFunction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;

/**
 * The vertices, edges, faces or cells of a mesh, numbered across the ranks. Each belongs to the
 * lowest rank that has a cell with it.
 *
 * @param halo the owned entities, and as ghosts the others that this rank's cells have
 * @param ofCells the local number in each of a cell's {@link Shape#slots}, and -1 beyond them
 */
public record Entities(Halo halo, int perCell, int[] ofCells) {
  /** Takes an entity's local number, a cell that has it, and its slot in that cell. */
  public interface Visitor {
    void visit(int entity, int cell, int slot);
  }

  public Layout layout() {
    return halo.layout();
  }

  public int of(int cell, int slot) {
    return ofCells[cell * perCell + slot];
  }

  /** Visits the owned entities in order, each in one of its cells. */
  public void forEachOwned(Visitor visitor) {
    forEachBelow(layout().localSize(), visitor);
  }

  /**
   * Visits each owned entity in the first cell that has it, with one visitor for each such cell.
   */
  public void forEachOwnedByCell(IntFunction<Visitor> inCell) {
    BitSet isDone = new BitSet();
    for (int cell = 0; cell < ofCells.length / perCell; cell++) {
      Visitor visitor = null;
      for (int slot = 0; slot < perCell; slot++) {
        int entity = of(cell, slot);
        if (entity >= 0 && entity < layout().localSize() && !isDone.get(entity)) {
          isDone.set(entity);
          visitor = visitor == null ? inCell.apply(cell) : visitor;
          visitor.visit(entity, cell, slot);
        }
      }
    }
  }

  /** Visits the owned entities and then the ghosts, each in one of its cells. */
  public void forEachLocal(Visitor visitor) {
    forEachBelow(halo.size(), visitor);
  }

  private void forEachBelow(int count, Visitor visitor) {
    int[] place = new int[halo.size()];
    for (int at = 0; at < ofCells.length; at++) {
      if (ofCells[at] >= 0) {
        place[ofCells[at]] = at;
      }
    }
    for (int entity = 0; entity < count; entity++) {
      visitor.visit(entity, place[entity] / perCell, place[entity] % perCell);
    }
  }

  /** Collective. The number of cells, on all ranks, around each local entity. */
  public double[] countCells() {
    double[] cells = new double[halo.size()];
    for (int entity : ofCells) {
      if (entity >= 0) {
        cells[entity]++;
      }
    }
    halo.total(cells);
    return cells;
  }
}
