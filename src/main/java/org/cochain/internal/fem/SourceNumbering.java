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
 * entities' vertex labels. All is collective.
 */
public final class SourceNumbering {
  private SourceNumbering() {}

  public static Vector reorder(FiniteElementSpace space, Vector unknowns) {
    return places(List.of(space)).pushReals(unknown -> unknowns.values()[unknown]);
  }

  /** The fields one after another, each in that order, with their {@link #values}. */
  public static Vector stack(List<DiscreteField> fields) {
    double[] values = values(fields);
    return places(fields.stream().map(DiscreteField::space).toList()).pushReals(i -> values[i]);
  }

  /** Selects the place of each of this rank's unknowns, for spaces that follow one another. */
  public static Selection places(List<FiniteElementSpace> spaces) {
    LongArrayList places = new LongArrayList();
    long offset = 0;
    for (FiniteElementSpace space : spaces) {
      MeshPiece piece = space.mesh().piece();
      Keys keys = new Keys();
      space
          .unknowns()
          .forEachOwned((unknown, cell, slot) -> keys.add(piece.key(cell, space.degree(), slot)));
      for (long place : Census.of(piece.communicator(), keys).indices()) {
        places.add(offset + place);
      }
      offset += space.unknowns().layout().globalSize();
    }
    return new Selection(
        Layout.even(spaces.get(0).mesh().communicator(), offset), places.toLongArray());
  }

  /**
   * This rank's unknowns as files give them. A field of the last degree has its mean on each cell.
   */
  public static double[] values(List<DiscreteField> fields) {
    DoubleArrayList values = new DoubleArrayList();
    for (DiscreteField field : fields) {
      FiniteElementSpace space = field.space();
      boolean isLast = space.degree() == space.mesh().dimension();
      space
          .unknowns()
          .forEachOwned(
              (unknown, cell, slot) ->
                  values.add(
                      isLast
                          ? field.mean(cell, DiscreteField::value)[0]
                          : field.coefficient(unknown)));
    }
    return values.toDoubleArray();
  }
}
