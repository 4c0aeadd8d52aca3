package org.cochain.internal.fem.spline;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cochain.internal.fem.element.Quadrature;
import org.cochain.internal.linalg.tensor.Band;

/**
 * Linear maps from the values of a function at some points of an axis: one to a number for each
 * B_i, and one for each D_i.
 */
record Functionals(double[] points, Band forB, Band forD) {
  /** Points and weights. */
  record Rule(double[] points, double[] weights) {
    /** Exact for the product of two splines between consecutive ends. */
    static Rule on(double[] ends, int degree) {
      List<Quadrature.Point> gauss = Quadrature.gauss(degree + 1);
      double[] points = new double[(ends.length - 1) * gauss.size()];
      double[] weights = new double[points.length];
      for (int q = 0; q < points.length; q++) {
        int cell = q / gauss.size();
        Quadrature.Point point = gauss.get(q % gauss.size());
        points[q] = ends[cell] + point.at()[0] * (ends[cell + 1] - ends[cell]);
        weights[q] = point.weight() * (ends[cell + 1] - ends[cell]);
      }
      return new Rule(points, weights);
    }

    Band against(Band values) {
      return Band.of(
          values.columns(),
          points.length,
          (row, i) -> Arrays.setAll(row, q -> weights[q] * values.at(q, i)));
    }
  }

  Band of(boolean isD) {
    return isD ? forD : forB;
  }

  /** The integrals against the splines. */
  static Functionals moments(Knots knots) {
    Rule rule = Rule.on(knots.breaks(), knots.degree());
    return new Functionals(
        rule.points,
        rule.against(knots.values(rule.points, false)),
        rule.against(knots.values(rule.points, true)));
  }

  /**
   * The coefficients of the interpolants that commute with the derivative: the B_i match the values
   * at the Greville points, and the D_i the integrals between them.
   */
  static Functionals interpolants(Knots knots) {
    double[] nodes = knots.greville();
    DoubleStream ends =
        DoubleStream.concat(DoubleStream.of(nodes), DoubleStream.of(knots.breaks()));
    Rule rule = Rule.on(ends.distinct().sorted().toArray(), knots.degree());
    double[] points =
        DoubleStream.concat(DoubleStream.of(nodes), DoubleStream.of(rule.points)).toArray();
    Band values = Band.selection(0, nodes.length, points.length);
    Band integrals =
        Band.of(
            nodes.length - 1,
            points.length,
            (row, i) -> {
              for (int q = 0; q < rule.points.length; q++) {
                row[nodes.length + q] =
                    rule.points[q] >= nodes[i] && rule.points[q] < nodes[i + 1]
                        ? rule.weights[q]
                        : 0;
              }
            });
    return new Functionals(
        points,
        knots.values(nodes, false).inverse().times(values),
        integrals.times(knots.values(points, true)).inverse().times(integrals));
  }

  /** The value at one end, for the one B_i that is not zero there. */
  static Functionals atEnd(Knots knots, boolean isHigh) {
    int end = isHigh ? knots.size() - 1 : 0;
    return new Functionals(
        new double[] {isHigh ? knots.high() : knots.low()},
        Band.of(knots.size(), 1, (row, i) -> row[0] = i == end ? 1 : 0),
        Band.of(knots.size() - 1, 1, (row, i) -> row[0] = 0));
  }
}
