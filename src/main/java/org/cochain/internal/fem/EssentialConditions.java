package org.cochain.internal.fem;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;

/** The unknowns that boundary conditions fix, and their values. */
final class EssentialConditions {
  private static final int MOST_SIDES = 6;

  private final FiniteElementSpace space;
  private final DistributedMesh mesh;
  private final Vector isFixed;
  private final Vector values;

  /** Collective. Takes the essential facets as boundary tags, or {@link WeakForm#OUTER}. */
  EssentialConditions(FiniteElementSpace space, List<String> essential, ByTag<Field> data) {
    this.space = space;
    mesh = space.mesh();
    BitSet essentialSides = sidesOf(essential);
    values = Vector.zeros(space.unknowns().layout());
    isFixed = impose(essentialSides, data.elsewhere());
    for (Map.Entry<String, Field> entry : data.tagged()) {
      BitSet sides = sidesOf(List.of(entry.getKey()));
      if (mesh.communicator().any(!sides.stream().allMatch(essentialSides::get))) {
        throw new BadInputException(
            "boundary '%s' has a value but no essential condition: list it among the essential"
                + " tags",
            entry.getKey());
      }
      impose(sides, entry.getValue());
    }
  }

  /** The sides with some tags, each as {@code cell * MOST_SIDES + side}. */
  private BitSet sidesOf(List<String> tags) {
    boolean includesOuter = tags.contains(WeakForm.OUTER);
    BitSet groups = new BitSet();
    tags.stream()
        .filter(tag -> !tag.equals(WeakForm.OUTER))
        .flatMapToInt(tag -> IntStream.of(mesh.piece().info().boundaries().groupsWith(tag)))
        .forEach(groups::set);
    BitSet sides = new BitSet();
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (int side = 0; includesOuter && side < mesh.cells().shape(cell).sides().length; side++) {
        if (mesh.isOuter(cell, side)) {
          sides.set(cell * MOST_SIDES + side);
        }
      }
      for (int tag : mesh.cells().sideTags(cell)) {
        if (groups.get(SideTag.group(tag))) {
          sides.set(cell * MOST_SIDES + SideTag.side(tag));
        }
      }
    }
    return sides;
  }

  /** Overwrites the values on some sides; returns a vector that is positive at their unknowns. */
  private Vector impose(BitSet sides, Field field) {
    Entities unknowns = space.unknowns();
    Element element = space.element();
    UnaryOperator<double[]> padded = field.padded(space.components());
    double[] sums = new double[unknowns.halo().size()];
    double[] counts = new double[sums.length];
    mesh.communicator()
        .agree(
            () ->
                sides.stream()
                    .forEach(
                        side -> {
                          int cell = side / MOST_SIDES;
                          Shape shape = mesh.cells().shape(cell);
                          int outside = ~Shape.mask(shape.sides()[side % MOST_SIDES]);
                          element.moveTo(cell);
                          for (int f = 0; f < element.size(); f++) {
                            int unknown = unknowns.of(cell, f);
                            if ((Shape.mask(shape.cornersOf(space.degree(), f)) & outside) == 0
                                && counts[unknown] == 0) {
                              sums[unknown] = element.interpolate(f, padded);
                              counts[unknown] = 1;
                            }
                          }
                        }));
    double[] sum = unknowns.halo().sum(sums).values();
    Vector count = unknowns.halo().sum(counts);
    for (int i = 0; i < sum.length; i++) {
      if (count.values()[i] > 0) {
        values.values()[i] = sum[i] / count.values()[i];
      }
    }
    return count;
  }

  /**
   * Collective. Moves the fixed values' effect to the load, which is overwritten, and returns the
   * matrix without the fixed unknowns' couplings. They keep their diagonal, and so their scale.
   */
  SparseMatrix eliminate(SparseMatrix a, Vector load) {
    load.add(-1, a.times(values));
    double[] fixed = a.columns().extend(isFixed.values());
    double[] diagonal = a.diagonal();
    for (int i = 0; i < diagonal.length; i++) {
      if (fixed[i] > 0) {
        load.values()[i] = diagonal[i] * values.values()[i];
      }
    }
    return a.mapAndDropZeros(
        (row, column, value) -> row == column || fixed[row] + fixed[column] == 0 ? value : 0);
  }
}
