package org.cochain.internal.fem;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.element.LocalDof;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;

/**
 * Numbers the basis functions of a higher order. Each belongs to the rank of its entity, and they
 * follow the cells.
 */
final class Unknowns {
  private final DistributedMesh mesh;
  private final Function<Shape, List<LocalDof>> slots;

  /**
   * For each dimension and local entity, its number of functions, and the global number of the
   * first.
   */
  private final int[][] counts;

  private final double[][] firsts;

  private Unknowns(DistributedMesh mesh, Function<Shape, List<LocalDof>> slots) {
    this.mesh = mesh;
    this.slots = slots;
    counts = new int[mesh.dimension() + 1][];
    firsts = new double[counts.length][];
    Arrays.setAll(counts, dimension -> new int[mesh.entities(dimension).halo().size()]);
    Arrays.setAll(firsts, dimension -> new double[counts[dimension].length]);
  }

  /** Collective. */
  static Entities of(DistributedMesh mesh, Function<Shape, List<LocalDof>> slots) {
    return new Unknowns(mesh, slots).number();
  }

  private Entities number() {
    long owned = 0;
    int perCell = 1;
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      List<LocalDof> ofCell = slots.apply(mesh.cells().shape(cell));
      perCell = Math.max(perCell, ofCell.size());
      for (LocalDof slot : ofCell) {
        int entity = entity(cell, slot);
        if (counts[slot.dimension()][entity] == slot.index()) {
          counts[slot.dimension()][entity]++;
          if (entity < mesh.entities(slot.dimension()).layout().localSize()) {
            firsts[slot.dimension()][entity] = (double) (owned++ - slot.index());
          }
        }
      }
    }
    Halo halo = halo(Layout.ofLocalSize(mesh.communicator(), owned));
    int[] ofCells = emptyTable(perCell);
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      int at = cell * perCell;
      for (LocalDof slot : slots.apply(mesh.cells().shape(cell))) {
        ofCells[at++] =
            halo.localOf((long) firsts[slot.dimension()][entity(cell, slot)] + slot.index());
      }
    }
    return new Entities(halo, perCell, ofCells);
  }

  private int entity(int cell, LocalDof slot) {
    return mesh.entities(slot.dimension()).of(cell, slot.entity());
  }

  /** Makes the first numbers global, and learns those of the ghosts. */
  private Halo halo(Layout layout) {
    LongArrayList ghosts = new LongArrayList();
    for (int dimension = 0; dimension < firsts.length; dimension++) {
      double[] first = firsts[dimension];
      Halo entities = mesh.entities(dimension).halo();
      Arrays.setAll(first, entity -> first[entity] + (double) layout.first());
      entities.update(first);
      for (int entity = entities.layout().localSize(); entity < first.length; entity++) {
        for (int index = 0; index < counts[dimension][entity]; index++) {
          ghosts.add((long) first[entity] + index);
        }
      }
    }
    return new Halo(layout, ghosts.longStream().sorted().toArray());
  }

  private int[] emptyTable(int perCell) {
    long length = (long) perCell * mesh.cells().size();
    if (mesh.communicator().any(length > Layout.MAX_LOCAL_SIZE)) {
      throw new BadInputException(
          "%s has too many cells on a rank for %d basis functions each: use more ranks",
          mesh.piece().info().source(), mesh.communicator().allReduce(perCell, Reduction.MAX));
    }
    int[] table = new int[(int) length];
    Arrays.fill(table, -1);
    return table;
  }
}
