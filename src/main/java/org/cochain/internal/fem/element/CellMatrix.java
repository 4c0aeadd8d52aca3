package org.cochain.internal.fem.element;

import java.util.Arrays;
import org.cochain.internal.linalg.dense.DenseRows;

/** The integrals of the products of a cell's basis functions, summed over a rule. */
public final class CellMatrix {
  private final Element element;
  private final AffineIntegrals affine;

  /** The entries, of which a symmetric matrix has the lower triangle. */
  private final double[][] entries;

  /**
   * The functions' components at a point. With one array for each, the innermost loop is
   * vectorised.
   */
  private final double[][] values;

  private final double[][] derivatives;

  public CellMatrix(Element element, int mostFunctions) {
    affine = new AffineIntegrals(element);
    this.element = element;
    entries = new double[mostFunctions][mostFunctions];
    values = new double[3][mostFunctions];
    derivatives = new double[3][mostFunctions];
  }

  /** The lower triangle of alpha (du, dv) + beta (u, v), valid until the next call. */
  public double[][] of(int cell, double alpha, double beta) {
    start(cell);
    if (affine.applies()) {
      affine.addTo(alpha, beta, entries);
      return entries;
    }
    for (Sample point : element.rule()) {
      moveTo(point);
      addPoint(alpha * element.weight(), beta * element.weight());
    }
    return entries;
  }

  /** All entries of alpha (T u, v), where v gives the row. */
  public double[][] of(int cell, double alpha, double[][] tensor) {
    start(cell);
    for (Sample point : element.rule()) {
      moveTo(point);
      for (int f = 0; f < element.size(); f++) {
        double[] image = DenseRows.combination(element.value(f), tensor);
        for (int axis = 0; axis < 3; axis++) {
          DenseRows.add(alpha * element.weight() * image[axis], values[axis], entries[f]);
        }
      }
    }
    return entries;
  }

  private void start(int cell) {
    element.moveTo(cell);
    for (int f = 0; f < element.size(); f++) {
      Arrays.fill(entries[f], 0);
    }
  }

  private void moveTo(Sample point) {
    element.at(point);
    for (int f = 0; f < element.size(); f++) {
      spread(element.value(f), values, f);
      spread(element.derivative(f), derivatives, f);
    }
  }

  private static void spread(double[] vector, double[][] components, int function) {
    components[0][function] = vector[0];
    components[1][function] = vector[1];
    components[2][function] = vector[2];
  }

  private void addPoint(double stiffness, double mass) {
    double[] x = values[0];
    double[] y = values[1];
    double[] z = values[2];
    double[] dx = derivatives[0];
    double[] dy = derivatives[1];
    double[] dz = derivatives[2];
    for (int f = 0; f < element.size(); f++) {
      double[] row = entries[f];
      double a = stiffness * dx[f];
      double b = stiffness * dy[f];
      double c = stiffness * dz[f];
      double p = mass * x[f];
      double q = mass * y[f];
      double r = mass * z[f];
      for (int g = 0; g <= f; g++) {
        row[g] += (a * dx[g] + b * dy[g] + c * dz[g]) + (p * x[g] + q * y[g] + r * z[g]);
      }
    }
  }
}
