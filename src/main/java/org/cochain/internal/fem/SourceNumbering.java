package org.cochain.internal.fem;

import org.cochain.internal.linalg.Census;
import org.cochain.internal.linalg.Keys;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.MeshPiece;

/**
 * Puts a function's unknowns in an order that the mesh's source alone decides: that of their
 * entities' vertex labels.
 */
public final class SourceNumbering {
  private SourceNumbering() {}

  /** Collective. */
  public static Vector reorder(FiniteElementSpace space, Vector unknowns) {
    MeshPiece piece = space.mesh().piece();
    Keys keys = new Keys();
    space
        .unknowns()
        .forEachOwned((unknown, cell, slot) -> keys.add(piece.key(cell, space.degree(), slot)));
    return Census.of(piece.communicator(), keys).pushReals(unknown -> unknowns.values()[unknown]);
  }
}
