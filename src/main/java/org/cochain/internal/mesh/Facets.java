package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * The facets that conditions can be set on. Each is named as a side of one of this rank's cells:
 * {@code cell * (dimension + 1) + local facet}.
 *
 * @param outer the sides that no other cell shares
 * @param tagged the sides that carry tags; one with several may appear several times
 * @param groups the group of each entry of {@code tagged}
 */
public record Facets(int[] outer, int[] tagged, int[] groups, Tags tags) {
  /** Collective. Finds the sides that the piece's tagged facets are; others are passed over. */
  static Facets match(MeshPiece piece, VertexDirectory directory, Entities vertices, int[] outer) {
    ElementList given = directory.deliver(piece.facets());
    Occurrences around = Occurrences.of(vertices.ofCells(), vertices.halo().size());
    int[][] sides = Simplex.entities(piece.dimension(), piece.dimension() - 1);
    IntArrayList tagged = new IntArrayList();
    IntArrayList groups = new IntArrayList();
    for (int facet = 0; facet < given.size(); facet++) {
      int[] wanted = Arrays.stream(given.labels(facet)).mapToInt(directory::vertexOf).toArray();
      for (int k = around.start()[wanted[0]]; k < around.start()[wanted[0] + 1]; k++) {
        int cell = around.positions()[k] / vertices.perCell();
        for (int side = 0; side < sides.length; side++) {
          if (countAmong(wanted, vertices, cell, sides[side]) == wanted.length) {
            tagged.add(cell * sides.length + side);
            groups.add(given.group(facet));
          }
        }
      }
    }
    return new Facets(outer, tagged.toIntArray(), groups.toIntArray(), piece.boundaries());
  }

  private static int countAmong(int[] wanted, Entities vertices, int cell, int[] corners) {
    int found = 0;
    for (int corner : corners) {
      for (int vertex : wanted) {
        if (vertices.of(cell, corner) == vertex) {
          found++;
          break;
        }
      }
    }
    return found;
  }
}
