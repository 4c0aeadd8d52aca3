package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Legendre;
import org.cochain.internal.mesh.Shape;

/** Quadrature rules with positive weights and inner points. */
public final class Quadrature {
  /** A point in reference coordinates, or in barycentric ones, and its weight. */
  public record Point(double[] at, double weight) {}

  private Quadrature() {}

  /** Exact up to a degree on each half of a pyramid, and in each factor of a product. */
  static List<Point> on(Shape shape, int degree) {
    if (shape == Shape.PYRAMID) {
      List<Point> rule = new ArrayList<>();
      for (int[] half : shape.simplices()) {
        for (Point point : onSimplex(3, degree)) {
          double[] at = DenseRows.combination(point.at, Chain.points(shape, half));
          rule.add(new Point(at, point.weight / 6));
        }
      }
      return rule;
    }
    return on(SimplexFactor.of(shape, shape.entities(shape.dimension())[0]), degree);
  }

  /** The same on the entity with these simplices, as if each were a reference simplex. */
  static List<Point> on(List<SimplexFactor> simplices, int degree) {
    List<Point> rule = List.of(new Point(new double[3], 1));
    for (SimplexFactor simplex : simplices) {
      List<Point> extended = new ArrayList<>();
      for (Point point : rule) {
        for (Point inFactor : onSimplex(simplex.dimension(), degree)) {
          double[] at = point.at.clone();
          double weight = point.weight * inFactor.weight;
          for (int i = 0; i <= simplex.dimension(); i++) {
            if (simplex.vertices()[i] >= 0) {
              at[simplex.vertices()[i]] = inFactor.at[i];
            }
            weight /= Math.max(1, i);
          }
          extended.add(new Point(at, weight));
        }
      }
      rule = extended;
    }
    return rule;
  }

  /** Barycentric points whose weights sum to 1. Beyond degree 2, Gauss rules on a collapsed box. */
  public static List<Point> onSimplex(int dimension, int degree) {
    if (dimension == 0 || degree <= 2) {
      return nearCorners(dimension);
    }
    List<Point> rule = new ArrayList<>();
    for (Point height : gauss((degree + dimension + 1) / 2)) {
      double t = height.at[0];
      for (Point inBase : onSimplex(dimension - 1, degree)) {
        double[] at = new double[dimension + 1];
        Arrays.setAll(at, i -> i < dimension ? (1 - t) * inBase.at[i] : t);
        rule.add(
            new Point(
                at, dimension * Math.pow(1 - t, dimension - 1) * height.weight * inBase.weight));
      }
    }
    return rule;
  }

  /** The rule of degree 2 in Stroud, Approximate Calculation of Multiple Integrals. */
  private static List<Point> nearCorners(int dimension) {
    double far = (dimension + 2 - Math.sqrt(dimension + 2)) / ((dimension + 1) * (dimension + 2));
    List<Point> rule = new ArrayList<>();
    for (int corner = 0; corner <= dimension; corner++) {
      double[] at = new double[dimension + 1];
      Arrays.fill(at, far);
      at[corner] = 1 - dimension * far;
      rule.add(new Point(at, 1.0 / at.length));
    }
    return rule;
  }

  /** Gauss-Legendre on [0, 1], by Newton's method on the Legendre polynomial. */
  public static List<Point> gauss(int count) {
    List<Point> rule = new ArrayList<>();
    for (int root = 0; root < count; root++) {
      double x = Math.cos(Math.PI * (root + 0.75) / (count + 0.5));
      double slope = 1;
      for (int step = 0; step < 8; step++) {
        double value = Legendre.at(count, x);
        slope = count * (x * value - Legendre.at(count - 1, x)) / (x * x - 1);
        x -= value / slope;
      }
      rule.add(new Point(new double[] {(1 - x) / 2}, 1 / ((1 - x * x) * slope * slope)));
    }
    return rule;
  }
}
