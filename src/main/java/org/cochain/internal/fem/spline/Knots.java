package org.cochain.internal.fem.spline;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.doubles.DoubleList;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.tensor.Band;

/**
 * An open knot vector t, with its B-splines B_i of degree p, and the splines D_i = p B_(i+1,p-1) /
 * (t_(i+p+1) - t_(i+1)). The derivative of a spline has the differences of its coefficients in the
 * D_i.
 */
public record Knots(int degree, DoubleList t) {
  /** Matrices of this size are dense, and every rank holds and diagonalises them. */
  private static final int MOST_SPLINES = 4200;

  /** Takes the knots along a named axis. The ends may stand once, or degree + 1 times. */
  public static Knots of(int degree, double[] given, char axis) {
    if (degree < 1) {
      throw new BadInputException("the degree of the splines must be at least 1, not %d", degree);
    }
    requireAscending(given, axis);
    requireSize(given.length, axis);
    requireSize(degree, axis);
    DoubleList t = new DoubleArrayList();
    for (int from = 0, to; from < given.length; from = to) {
      double knot = given[from];
      to = Indices.next(from, given.length, i -> given[i] > knot);
      boolean isEnd = from == 0 || to == given.length;
      int count = to - from;
      if (isEnd ? count != 1 && count != degree + 1 : count > degree) {
        throw new BadInputException(
            "knot %d along %s, which is %s, stands %d times, but at degree %d %s",
            from + 1,
            axis,
            knot,
            count,
            degree,
            isEnd
                ? "an end must stand once or " + (degree + 1) + " times"
                : "more than " + degree + " would make the splines jump");
      }
      t.addAll(Collections.nCopies(isEnd ? degree + 1 : count, knot));
    }
    requireSize(t.size() - degree - 1, axis);
    return new Knots(degree, t);
  }

  /** So many equal cells from 0 to 1. */
  public static Knots uniform(int degree, int cells, char axis) {
    requireSize(cells, axis);
    return of(
        degree,
        IntStream.rangeClosed(0, cells).mapToDouble(i -> (double) i / cells).toArray(),
        axis);
  }

  private static void requireSize(int size, char axis) {
    if (size > MOST_SPLINES) {
      throw new BadInputException(
          "an axis may have %d splines, but there would be at least %d along %s",
          MOST_SPLINES, size, axis);
    }
  }

  private static void requireAscending(double[] given, char axis) {
    for (int i = 0; i < given.length; i++) {
      if (!Double.isFinite(given[i])) {
        throw new BadInputException("knot %d along %s is %s", i + 1, axis, given[i]);
      }
      if (i > 0 && given[i] < given[i - 1]) {
        throw new BadInputException(
            "knots must not decrease, but knot %d along %s is %s after %s",
            i + 1, axis, given[i], given[i - 1]);
      }
    }
    if (given.length < 2 || given[0] == given[given.length - 1]) {
      throw new BadInputException("there must be two different knots along %s", axis);
    }
  }

  /** With a new knot in the middle of each cell. */
  Knots halved(char axis) {
    double[] breaks = breaks();
    DoubleStream middles =
        IntStream.range(1, breaks.length).mapToDouble(i -> (breaks[i - 1] + breaks[i]) / 2);
    return of(degree, DoubleStream.concat(t.doubleStream(), middles).sorted().toArray(), axis);
  }

  Knots scaled(double factor, char axis) {
    return of(degree, t.doubleStream().map(knot -> knot * factor).sorted().toArray(), axis);
  }

  /** The number of the B_i, which is one more than that of the D_i. */
  int size() {
    return t.size() - degree - 1;
  }

  /** The ends of the cells. */
  double[] breaks() {
    return t.doubleStream().distinct().toArray();
  }

  double low() {
    return t.getDouble(0);
  }

  double high() {
    return t.getDouble(t.size() - 1);
  }

  /** The mean of the inner knots of each B_i. */
  double[] greville() {
    double[] points = new double[size()];
    Arrays.setAll(points, i -> t.subList(i + 1, i + degree + 1).doubleStream().sum() / degree);
    points[0] = low();
    points[size() - 1] = high();
    return points;
  }

  /** A row for each point, with the values of the B_i or of the D_i. */
  Band values(double[] points, boolean ofD) {
    return Band.of(
        points.length,
        ofD ? size() - 1 : size(),
        (row, point) -> {
          int span = span(points[point]);
          double[] values = nonzero(span, ofD ? degree - 1 : degree, points[point]);
          for (int k = 0; k < values.length; k++) {
            int i = span - degree + k;
            row[i] =
                ofD
                    ? values[k] * degree / (t.getDouble(i + degree + 1) - t.getDouble(i + 1))
                    : values[k];
          }
        });
  }

  /** The knot at which the cell of a point begins. */
  private int span(double x) {
    return Indices.next(degree + 1, size(), i -> t.getDouble(i) > x) - 1;
  }

  /**
   * The B-splines of some degree that end with that of a span, by the recurrence of Cox and de
   * Boor.
   */
  private double[] nonzero(int span, int wanted, double x) {
    double[] values = new double[wanted + 1];
    values[0] = 1;
    for (int q = 1; q <= wanted; q++) {
      for (int k = q - 1; k >= 0; k--) {
        double left = t.getDouble(span - q + k + 1);
        double share = (x - left) / (t.getDouble(span + k + 1) - left);
        values[k + 1] += share * values[k];
        values[k] *= 1 - share;
      }
    }
    return values;
  }
}
