package org.cochain.internal.fem;

import java.util.Arrays;

/**
 * The symmetric rule of degree 2 on a simplex, with one point near each corner and equal weights.
 */
final class Quadrature {
  private Quadrature() {}

  /**
   * The points' barycentric coordinates (Stroud, Approximate Calculation of Multiple Integrals).
   */
  static double[][] points(int dimension) {
    double far = (dimension + 2 - Math.sqrt(dimension + 2)) / ((dimension + 1) * (dimension + 2));
    double[][] points = new double[dimension + 1][dimension + 1];
    for (int point = 0; point <= dimension; point++) {
      Arrays.fill(points[point], far);
      points[point][point] = 1 - dimension * far;
    }
    return points;
  }
}
