package org.cochain.internal.problem.estimate;

import org.jspecify.annotations.Nullable;

/** A function on one cell: each of its components at each point of the rule. */
final class Values {
  private final double[][] components;
  private double @Nullable [][] coefficients;

  Values(double[][] components) {
    this.components = components;
  }

  int size() {
    return components.length;
  }

  double[] component(int index) {
    return components[index];
  }

  Values times(double factor) {
    return factor == 1 ? this : combined(factor, 0, this);
  }

  Values minus(Values other) {
    return combined(1, -1, other);
  }

  /** a this + b other. */
  Values combined(double a, double b, Values other) {
    double[][] sum = new double[size()][];
    for (int c = 0; c < sum.length; c++) {
      sum[c] = new double[components[c].length];
      for (int point = 0; point < sum[c].length; point++) {
        sum[c][point] = a * components[c][point] + b * other.components[c][point];
      }
    }
    return new Values(sum);
  }

  /** A plane field, turned clockwise by a right angle. */
  Values turned() {
    return new Values(new double[][] {components[1], times(-1).components[0]});
  }

  /** For each component, those of its projection. */
  double[][] coefficients(CellPolynomials polynomials) {
    if (coefficients == null) {
      coefficients = new double[size()][];
      for (int c = 0; c < size(); c++) {
        coefficients[c] = polynomials.project(components[c]);
      }
    }
    return coefficients;
  }
}
