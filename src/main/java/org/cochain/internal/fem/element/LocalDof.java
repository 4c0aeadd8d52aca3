package org.cochain.internal.fem.element;

import org.cochain.internal.mesh.Shape;

/**
 * The place of a basis function in its cell.
 *
 * @param dimension that of the entity which it belongs to
 * @param entity that entity's place among the shape's {@link Shape#slots}
 * @param index the function's place among the entity's
 * @param corners those of the entity, as a {@link Shape#mask}
 */
public record LocalDof(int dimension, int entity, int index, int corners) {
  /** Whether the entity lies in the one with these corners. */
  public boolean liesIn(int otherCorners) {
    return (corners & ~otherCorners) == 0;
  }
}
