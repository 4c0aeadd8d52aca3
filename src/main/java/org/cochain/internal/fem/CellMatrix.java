package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.DenseRows;

/** The integrals of the products of a cell's basis functions, summed over a rule. */
final class CellMatrix {
  private final Element element;

  /** The entries, of which a symmetric matrix has the lower triangle. */
  private final double[][] entries;

  /**
   * The functions' components at a point. With one array for each, the innermost loop is
   * vectorised.
   */
  private final double[][] values;

  private final double[][] derivatives;

  CellMatrix(Element element, int mostFunctions) {
    this.element = element;
    entries = new double[mostFunctions][mostFunctions];
    values = new double[3][mostFunctions];
    derivatives = new double[3][mostFunctions];
  }

  /** The lower triangle of alpha (du, dv) + beta (u, v), valid until the next call. */
  double[][] of(int cell, double alpha, double beta) {
    for (Sample point : start(cell)) {
      moveTo(point);
      double weight = element.weight();
      for (int f = 0; f < element.size(); f++) {
        addProducts(alpha * weight, element.derivative(f), derivatives, entries[f], f + 1);
        addProducts(beta * weight, element.value(f), values, entries[f], f + 1);
      }
    }
    return entries;
  }

  /** All entries of alpha (T u, v), where v gives the row. */
  double[][] of(int cell, double alpha, double[][] tensor) {
    for (Sample point : start(cell)) {
      moveTo(point);
      for (int f = 0; f < element.size(); f++) {
        addProducts(
            alpha * element.weight(),
            DenseRows.combination(element.value(f), tensor),
            values,
            entries[f],
            element.size());
      }
    }
    return entries;
  }

  private List<Sample> start(int cell) {
    element.moveTo(cell);
    for (int f = 0; f < element.size(); f++) {
      Arrays.fill(entries[f], 0);
    }
    return element.rule();
  }

  private void moveTo(Sample point) {
    element.at(point);
    for (int f = 0; f < element.size(); f++) {
      for (int axis = 0; axis < 3; axis++) {
        values[axis][f] = element.value(f)[axis];
        derivatives[axis][f] = element.derivative(f)[axis];
      }
    }
  }

  private static void addProducts(
      double weight, double[] own, double[][] others, double[] row, int length) {
    double a = weight * own[0];
    double b = weight * own[1];
    double c = weight * own[2];
    double[] x = others[0];
    double[] y = others[1];
    double[] z = others[2];
    for (int g = 0; g < length; g++) {
      row[g] += a * x[g] + b * y[g] + c * z[g];
    }
  }
}
