package org.cochain.internal.fem.element;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.dense.DenseRows;

/**
 * The matrices of interpolation from one element into another on a cell, on which both must stand.
 * Entry [j][i] is the i-th unknown of the j-th function.
 */
public final class CellOperators {
  /** Below this share of a column's largest entry, there is only rounding error. */
  private static final double NOISE = 1e-9;

  /** A mesh orients tetrahedra in 24 ways, and hexahedra in far too many to keep. */
  private static final int MOST_TABLES = 64;

  private final Element from;
  private final Element to;
  private final Map<List<Object>, double[][]> tables = new HashMap<>();
  private final Map<Sample, Sample> inSource = new HashMap<>();

  public CellOperators(Element from, Element to) {
    this.from = from;
    this.to = to;
  }

  /**
   * The matrix that interpolates the source's functions, or their derivatives if the degrees
   * differ. It depends on the cell's orientation alone, and not on its geometry.
   */
  public double[][] ofForms() {
    if (tables.size() > MOST_TABLES) {
      tables.clear();
    }
    List<Object> orientation =
        List.of(
            from.reference(),
            new IntArrayList(from.basis().forms()),
            new IntArrayList(from.basis().signs()),
            new IntArrayList(to.basis().forms()),
            new IntArrayList(to.basis().signs()));
    return tables.computeIfAbsent(
        orientation,
        key ->
            table(
                j -> {
                  double[] column =
                      to.reference()
                          .unknownsOf(to.basis(), from.reference(), from.basis().forms()[j]);
                  DenseRows.scale(from.basis().signs()[j], column);
                  return column;
                }));
  }

  /**
   * For each axis, the matrix that interpolates the nodal functions times the axis's unit vector.
   */
  public List<double[][]> ofFields(int axes) {
    List<double[][]> components = new ArrayList<>();
    for (int axis = 0; axis < axes; axis++) {
      double[] field = new double[3];
      int along = axis;
      components.add(
          table(
              j ->
                  IntStream.range(0, to.size())
                      .mapToDouble(
                          to.interpolant(
                              x -> {
                                Sample point =
                                    inSource.computeIfAbsent(
                                        to.point(), key -> from.sample(key.point()));
                                field[along] = point.forms()[from.basis().forms()[j]][0];
                                return field;
                              }))
                      .toArray()));
    }
    return components;
  }

  private double[][] table(IntFunction<double[]> column) {
    double[][] table = new double[from.size()][];
    for (int j = 0; j < table.length; j++) {
      double[] entries = column.apply(j);
      double least = NOISE * DoubleStream.of(entries).map(Math::abs).max().orElse(0);
      int own = from.slot(j).corners();
      // A function has no trace on an entity that does not hold its own.
      Arrays.setAll(
          entries,
          i -> Math.abs(entries[i]) > least && (own & ~to.slot(i).corners()) == 0 ? entries[i] : 0);
      table[j] = entries;
    }
    return table;
  }
}
