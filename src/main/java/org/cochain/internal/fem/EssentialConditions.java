package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Facets;
import org.cochain.internal.mesh.Simplex;

/** The unknowns that boundary conditions fix, and their values. */
final class EssentialConditions {
  private final FiniteElementSpace space;
  private final Facets facets;
  private final WhitneyElement element;
  private final int[][] functionsOnSide;
  private final Vector isFixed;
  private final Vector values;

  /** Collective. Takes the essential facets as boundary tags, or {@link WeakForm#OUTER}. */
  EssentialConditions(FiniteElementSpace space, List<String> essential, ByTag<Field> data) {
    this.space = space;
    facets = space.mesh().facets();
    element = space.element();
    functionsOnSide = Simplex.entitiesInFacets(space.mesh().dimension(), space.degree());
    BitSet essentialSides = sidesOf(essential);
    values = Vector.zeros(space.unknowns().layout());
    isFixed = impose(essentialSides, data.elsewhere());
    for (Map.Entry<String, Field> entry : data.tagged()) {
      BitSet sides = sidesOf(List.of(entry.getKey()));
      if (space.mesh().communicator().any(!sides.stream().allMatch(essentialSides::get))) {
        throw new BadInputException(
            "boundary '%s' has a value but no essential condition: list it among the essential"
                + " tags",
            entry.getKey());
      }
      impose(sides, entry.getValue());
    }
  }

  private BitSet sidesOf(List<String> tags) {
    BitSet sides = new BitSet();
    BitSet groups = new BitSet();
    for (String tag : tags) {
      if (tag.equals(WeakForm.OUTER)) {
        Arrays.stream(facets.outer()).forEach(sides::set);
      } else {
        Arrays.stream(facets.tags().groupsWith(tag)).forEach(groups::set);
      }
    }
    for (int i = 0; i < facets.tagged().length; i++) {
      if (groups.get(facets.groups()[i])) {
        sides.set(facets.tagged()[i]);
      }
    }
    return sides;
  }

  /** Overwrites the values on some sides; returns a vector that is positive at their unknowns. */
  private Vector impose(BitSet sides, Field field) {
    Entities unknowns = space.unknowns();
    double[] sums = new double[unknowns.halo().size()];
    double[] counts = new double[sums.length];
    space
        .mesh()
        .communicator()
        .agree(
            () ->
                sides.stream()
                    .forEach(
                        side -> {
                          int cell = side / functionsOnSide.length;
                          element.moveTo(cell);
                          for (int function : functionsOnSide[side % functionsOnSide.length]) {
                            int unknown = unknowns.of(cell, function);
                            sums[unknown] = element.interpolate(function, field);
                            counts[unknown] = 1;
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
