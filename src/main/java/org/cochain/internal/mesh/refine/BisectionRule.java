package org.cochain.internal.mesh.refine;

import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Nodes;

/**
 * Maubach's bisection rule, told by the vertices' generations alone, for a first mesh whose
 * vertices are coloured (Diening, Gehring and Storn, "Adaptive mesh refinement for arbitrary
 * initial triangulations"). The two ends of an edge fix the generation of its midpoint, and a
 * simplex is cut at the edge whose midpoint comes first. So neighbours cut what they share in the
 * same order, and the vertices up to any generation form a conforming mesh.
 *
 * @param perLevel the greatest difference of colours in a cell of the first mesh; so many
 *     generations halve every edge once
 */
record BisectionRule(int perLevel) {
  int generationOfMidpoint(int first, int second) {
    return level(first) == level(second)
        ? perLevel * (level(first) + 1) + 1 - Math.abs(first - second)
        : Math.max(first, second) + perLevel;
  }

  /** The two corners of the edge at which a simplex is cut. */
  int[] edgeToCut(Cell cell, Nodes nodes) {
    int[][] edges = cell.shape().entities(1);
    int[] best = edges[0];
    int earliest = Integer.MAX_VALUE;
    for (int[] edge : edges) {
      int generation =
          generationOfMidpoint(
              nodes.generation(cell.nodes()[edge[0]]), nodes.generation(cell.nodes()[edge[1]]));
      if (generation < earliest) {
        earliest = generation;
        best = edge;
      }
    }
    return best;
  }

  /** How often the edges have been halved by a generation. */
  int level(int generation) {
    return generation <= 0 ? 0 : (generation - 1) / perLevel + 1;
  }
}
