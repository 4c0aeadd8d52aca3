package org.cochain.internal.mesh;

import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A cell, apart from the table that holds it.
 *
 * @param nodes the numbers of its corners among the {@link Nodes}
 * @param id the number that the mesh's source gave it or its ancestor, for messages
 * @param group its group of region {@link Tags}
 * @param sideTags each a {@link SideTag}
 * @param curve none if the cell is straight
 */
public record Cell(
    Shape shape, int[] nodes, long id, int group, int[] sideTags, @Nullable Curve curve) {
  public Cell(Shape shape, int[] nodes, long id, int group, int[] sideTags) {
    this(shape, nodes, id, group, sideTags, null);
  }

  public Cell withCurve(@Nullable Curve newCurve) {
    return new Cell(shape, nodes, id, group, sideTags, newCurve);
  }

  /** The same cell with its nodes numbered anew. */
  public Cell renumbered(IntUnaryOperator newNumber) {
    int[] renumbered = new int[nodes.length];
    for (int corner = 0; corner < nodes.length; corner++) {
      renumbered[corner] = newNumber.applyAsInt(nodes[corner]);
    }
    return new Cell(shape, renumbered, id, group, sideTags, curve);
  }
}
