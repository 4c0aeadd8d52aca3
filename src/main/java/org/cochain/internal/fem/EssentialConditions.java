package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;

/** The unknowns that boundary conditions fix, and their values. */
public final class EssentialConditions {
  private final FiniteElementSpace space;
  private final DistributedMesh mesh;
  private final Vector isFixed;
  private final Vector values;

  /** Collective. Takes the essential facets as boundary tags, or {@link WeakForm#OUTER}. */
  public EssentialConditions(FiniteElementSpace space, List<String> essential, ByTag<Field> data) {
    this(space, Sides.tagged(space.mesh(), essential), data);
  }

  private EssentialConditions(FiniteElementSpace space, BitSet sides, ByTag<Field> data) {
    this.space = space;
    mesh = space.mesh();
    values = Vector.zeros(space.unknowns().layout());
    isFixed = values.copy();
    Sides.forEachValue(mesh, sides, data, (some, field) -> isFixed.add(1, impose(some, field)));
  }

  /** Collective. Takes a set of {@link Sides}. */
  public static EssentialConditions zeroOn(FiniteElementSpace space, BitSet sides) {
    return new EssentialConditions(space, sides, ByTag.everywhere(Field.ZERO));
  }

  /** Collective. Fixes the unknowns on some facets at those of a function. */
  public static EssentialConditions of(
      FiniteElementSpace space, List<String> essential, Vector function) {
    EssentialConditions conditions = zeroOn(space, Sides.tagged(space.mesh(), essential));
    Arrays.setAll(
        conditions.values.values(), i -> conditions.isFixed(i) ? function.values()[i] : 0);
    return conditions;
  }

  public FiniteElementSpace space() {
    return space;
  }

  /** Takes an unknown of this rank. */
  public boolean isFixed(int unknown) {
    return isFixed.values()[unknown] > 0;
  }

  /** Zero at the free unknowns. */
  public Vector values() {
    return values;
  }

  /** Overwrites a vector's fixed entries with zero, and returns it. */
  public Vector zeroed(Vector x) {
    Arrays.setAll(x.values(), i -> isFixed(i) ? 0 : x.values()[i]);
    return x;
  }

  /** Overwrites the values on some sides; returns a vector that is positive at their unknowns. */
  private Vector impose(BitSet sides, Field field) {
    Entities unknowns = space.unknowns();
    Element element = space.element();
    UnaryOperator<double[]> padded = field.padded(space.components());
    double[] sums = new double[unknowns.halo().size()];
    double[] counts = new double[sums.length];
    IntConsumer onSide =
        side -> {
          int cell = Sides.cell(side);
          int corners = Shape.mask(mesh.cells().shape(cell).sides()[Sides.side(side)]);
          element.moveTo(cell);
          IntToDoubleFunction interpolant =
              field.equals(Field.ZERO) ? f -> 0 : element.interpolant(padded);
          for (int f = 0; f < element.size(); f++) {
            int unknown = unknowns.of(cell, f);
            if (element.slot(f).liesIn(corners) && counts[unknown] == 0) {
              sums[unknown] = interpolant.applyAsDouble(f);
              counts[unknown] = 1;
            }
          }
        };
    mesh.communicator().agree(() -> sides.stream().forEach(onSide));
    double[] sum = unknowns.halo().sum(sums);
    Vector count = Vector.sum(unknowns.halo(), counts);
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
  public SparseMatrix eliminate(SparseMatrix a, Vector load) {
    return eliminate(a, load, a, 1);
  }

  /**
   * As {@link #eliminate(SparseMatrix, Vector)}, where they take a multiple of another's diagonal.
   */
  public SparseMatrix eliminate(SparseMatrix a, Vector load, SparseMatrix other, int sign) {
    load.add(-1, a.times(values));
    double[] diagonal = positiveDiagonal(other);
    for (int i = 0; i < diagonal.length; i++) {
      if (isFixed(i)) {
        load.values()[i] = sign * diagonal[i] * values.values()[i];
      }
    }
    return decouple(a, diagonal, sign);
  }

  /** Collective. The matrix without the fixed unknowns' couplings. */
  public SparseMatrix decouple(SparseMatrix a) {
    return decouple(a, positiveDiagonal(a), 1);
  }

  private SparseMatrix decouple(SparseMatrix a, double[] diagonal, int sign) {
    double[] fixed = a.columns().extend(isFixed.values());
    return a.mapAndDropZeros(
        (row, column, value) ->
            fixed[row] + fixed[column] == 0 ? value : row == column ? sign * diagonal[row] : 0);
  }

  /**
   * A basis function of a higher order may be a gradient, which has no entry where beta is zero.
   */
  private static double[] positiveDiagonal(SparseMatrix a) {
    double[] diagonal = a.diagonal();
    if (!a.range().communicator().any(Indices.any(diagonal.length, row -> diagonal[row] == 0))) {
      return diagonal;
    }
    double typical = Matrices.typicalDiagonal(a);
    return DoubleStream.of(diagonal).map(entry -> entry == 0 ? typical : entry).toArray();
  }

  /** Collective. A coupling from another field, without the fixed rows and columns. */
  public SparseMatrix withoutFixed(SparseMatrix coupling, EssentialConditions ofColumns) {
    double[] fixed = coupling.columns().extend(ofColumns.isFixed.values());
    return coupling.mapAndDropZeros(
        (row, column, value) -> isFixed.values()[row] + fixed[column] == 0 ? value : 0);
  }
}
