package org.cochain.internal.fem;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import org.cochain.internal.linalg.Census;
import org.cochain.internal.linalg.Keys;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Selection;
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

  /**
   * Collective. The fields one after another, each in that order. One of the last degree has its
   * mean on each cell.
   */
  public static Vector stack(List<DiscreteField> fields) {
    List<Vector> parts = fields.stream().map(SourceNumbering::reorder).toList();
    if (parts.size() == 1) {
      return parts.get(0);
    }
    LongArrayList places = new LongArrayList();
    DoubleArrayList values = new DoubleArrayList();
    long offset = 0;
    for (Vector part : parts) {
      for (int i = 0; i < part.values().length; i++) {
        places.add(offset + part.layout().first() + i);
        values.add(part.values()[i]);
      }
      offset += part.layout().globalSize();
    }
    return new Selection(
            Layout.even(parts.get(0).layout().communicator(), offset), places.toLongArray())
        .pushReals(values::getDouble);
  }

  private static Vector reorder(DiscreteField field) {
    FiniteElementSpace space = field.space();
    Vector values = Vector.zeros(space.unknowns().layout());
    boolean isLast = space.degree() == space.mesh().dimension();
    space
        .unknowns()
        .forEachOwned(
            (unknown, cell, slot) ->
                values.values()[unknown] =
                    isLast
                        ? field.mean(cell, DiscreteField::value)[0]
                        : field.coefficient(unknown));
    return reorder(space, values);
  }
}
