package org.cochain.internal.fem.virtual;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.fem.ByTag;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.polytope.PolytopeMesh;

/**
 * Some sides of the polytopes on a rank, and the unknowns in them. What returns a vector is
 * collective.
 */
record Walls(PolytopeMesh mesh, Test test) {
  /** Takes a cell and one of its sides. */
  interface Test {
    boolean holds(int cell, int side);
  }

  /** The sides with any of some boundary tags, or {@link WeakForm#OUTER}. */
  static Walls tagged(PolytopeMesh mesh, List<String> tags) {
    Set<Integer> groups =
        tags.stream()
            .filter(tag -> !tag.equals(WeakForm.OUTER))
            .flatMap(tag -> IntStream.of(mesh.info().boundaries().groupsWith(tag)).boxed())
            .collect(Collectors.toSet());
    boolean hasOuter = tags.contains(WeakForm.OUTER);
    return new Walls(
        mesh,
        (cell, side) ->
            (hasOuter && mesh.isOuter(cell, side))
                || (!groups.isEmpty() && groups.contains(mesh.group(cell, side))));
  }

  Walls without(Walls others) {
    return new Walls(
        mesh, (cell, side) -> test.holds(cell, side) && !others.test.holds(cell, side));
  }

  int[] of(int cell) {
    return Indices.where(mesh.cells().get(cell).sides().size(), side -> test.holds(cell, side));
  }

  /** Collective. */
  boolean isEmpty() {
    return !mesh.communicator().any(Indices.any(mesh.cells().size(), cell -> of(cell).length > 0));
  }

  /** Positive for the unknowns in these sides. */
  Vector marks(VirtualSpace space) {
    return sum(space, (element, entity) -> 1);
  }

  /** A number for one of an element's unknowns. */
  interface Datum {
    double of(VirtualElement element, int entity);
  }

  /** The data that the fields of the tags give the unknowns in these sides. The later tag wins. */
  Vector values(VirtualSpace space, ByTag<Field> fields, Function<Field, Datum> datum) {
    Vector values = Vector.zeros(space.layout());
    fields.forEachOn(
        this,
        tags -> tagged(mesh, tags),
        sides -> sides.without(this).isEmpty(),
        (sides, field) -> {
          if (!field.equals(Field.ZERO) || values.largest() > 0) {
            sides.overwrite(values, space, datum.apply(field));
          }
        });
    return values;
  }

  /** The unknowns of the tags' fields in these sides. */
  Vector interpolate(VirtualSpace space, ByTag<Field> fields) {
    return values(
        space,
        fields,
        field ->
            (element, entity) -> element.interpolate(entity, field.padded(space.components())));
  }

  private void overwrite(Vector values, VirtualSpace space, Datum datum) {
    double[] counts = marks(space).values();
    double[] sums = sum(space, datum).values();
    Arrays.setAll(values.values(), i -> counts[i] > 0 ? sums[i] / counts[i] : values.values()[i]);
  }

  private Vector sum(VirtualSpace space, Datum datum) {
    return space.sum(
        cell -> {
          double[] terms = new double[space.entities().ofCell()[cell].length];
          int[] sides = of(cell);
          if (sides.length == 0) {
            return terms;
          }
          VirtualElement element = space.element(cell);
          for (int side : sides) {
            for (int entity : element.geometry().inSide(space.degree(), side)) {
              terms[entity] += datum.of(element, entity);
            }
          }
          return terms;
        });
  }
}
