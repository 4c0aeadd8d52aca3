package org.cochain.internal.fem;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.cochain.internal.fem.element.LocalDof;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;

/**
 * Puts a function's unknowns in an order that the mesh's source alone decides: that of their
 * entities' vertex labels. All is collective.
 */
public final class SourceNumbering {
  private SourceNumbering() {}

  public static Vector reorder(FiniteElementSpace space, Vector unknowns) {
    return unknowns.scattered(places(List.of(space)));
  }

  /** The fields one after another, each in that order, with their {@link #values}. */
  public static Vector stack(List<DiscreteField> fields) {
    double[] values = values(fields);
    return Vector.scattered(
        places(fields.stream().map(DiscreteField::space).toList()), i -> values[i]);
  }

  /** Selects the place of each of this rank's unknowns, for spaces that follow one another. */
  public static IndexScatter places(List<FiniteElementSpace> spaces) {
    LongArrayList places = new LongArrayList();
    long offset = 0;
    for (FiniteElementSpace space : spaces) {
      Keys keys = new Keys();
      space
          .unknowns()
          .forEachOwned((unknown, cell, function) -> keys.add(key(space, cell, function)));
      for (long place : KeyNumbering.of(space.mesh().communicator(), keys).indices()) {
        places.add(offset + place);
      }
      offset += space.unknowns().layout().globalSize();
    }
    return new IndexScatter(
        Layout.even(spaces.get(0).mesh().communicator(), offset), places.toLongArray());
  }

  /**
   * A key that sorts a basis function: that of its entity, and beyond the lowest order its index
   * there, made negative to sort before any vertex label.
   */
  private static long[] key(FiniteElementSpace space, int cell, int function) {
    if (space.polynomials().isLowest()) {
      return space.mesh().piece().key(cell, space.degree(), function);
    }
    LocalDof slot = space.slot(cell, function);
    long[] entity = space.mesh().piece().key(cell, slot.dimension(), slot.entity());
    return LongStream.concat(LongStream.of(entity), LongStream.of(Long.MIN_VALUE + slot.index()))
        .toArray();
  }

  /**
   * This rank's unknowns as files give them. A lowest-order field of the last degree has its mean
   * on each cell.
   */
  public static double[] values(List<DiscreteField> fields) {
    DoubleArrayList values = new DoubleArrayList();
    for (DiscreteField field : fields) {
      FiniteElementSpace space = field.space();
      boolean isDiscontinuous = space.isDiscontinuous() && space.polynomials().isLowest();
      space
          .unknowns()
          .forEachOwned(
              (unknown, cell, slot) ->
                  values.add(
                      isDiscontinuous
                          ? field.mean(cell, DiscreteField::value)[0]
                          : field.coefficient(unknown)));
    }
    return values.toDoubleArray();
  }
}
