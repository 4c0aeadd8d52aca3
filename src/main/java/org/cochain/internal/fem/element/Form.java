package org.cochain.internal.fem.element;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.linalg.dense.DenseRows;

/**
 * A differential form in three reference coordinates, which can be evaluated with its derivative. A
 * 1-form or a 2-form is a vector, and a 0-form or a 3-form the first component of one. Products are
 * never multiplied out, since at a high order their terms would cancel.
 */
final class Form {
  /** Where the derivative follows the value. */
  private static final int SLOPE = 3;

  private final int degree;

  /** From a point to the value and the derivative, in a new array. */
  private final UnaryOperator<double[]> jet;

  private Form(int degree, UnaryOperator<double[]> jet) {
    this.degree = degree;
    this.jet = jet;
  }

  /** The function c + a x + b y + d z. */
  static Form affine(double c, double a, double b, double d) {
    return new Form(0, x -> new double[] {c + a * x[0] + b * x[1] + d * x[2], 0, 0, a, b, d});
  }

  static Form one() {
    return affine(1, 0, 0, 0);
  }

  /**
   * The Whitney form of some barycentric coordinates l, less its factorial: the sum over i of
   * (-1)^i l_i dl_0 ^ .. (without dl_i) .. ^ dl_k (Arnold, Falk and Winther, Acta Numerica 15,
   * 2006).
   */
  static Form whitney(Form... l) {
    return IntStream.range(0, l.length)
        .mapToObj(i -> l[i].times(i % 2 == 0 ? 1 : -1).wedge(differentials(without(i, l))))
        .reduce(Form::plus)
        .orElseThrow();
  }

  static Form[] without(int index, Form... forms) {
    return IntStream.range(0, forms.length)
        .filter(i -> i != index)
        .mapToObj(i -> forms[i])
        .toArray(Form[]::new);
  }

  /** dl_0 ^ dl_1 ^ .. */
  static Form differentials(Form... l) {
    return Stream.of(l).map(Form::d).reduce(Form::wedge).orElse(one());
  }

  Form plus(Form other) {
    return new Form(
        degree,
        x -> {
          double[] sum = jet.apply(x);
          DenseRows.add(1, other.jet.apply(x), sum);
          return sum;
        });
  }

  Form minus(Form other) {
    return plus(other.times(-1));
  }

  Form times(double factor) {
    return new Form(
        degree,
        x -> {
          double[] product = jet.apply(x);
          DenseRows.scale(factor, product);
          return product;
        });
  }

  /**
   * For this function l, the product of (l - m spacing) / (m + 1) over m below the count. It is a
   * factor of a Bernstein polynomial if the spacing is 0, and else of a Lagrange polynomial.
   */
  Form fallingPower(int count, double spacing) {
    return new Form(
        0,
        x -> {
          double[] result = jet.apply(x);
          double value = 1;
          double slope = 0;
          for (int m = 0; m < count; m++) {
            double factor = result[0] - m * spacing;
            slope = (slope * factor + value) / (m + 1);
            value *= factor / (m + 1);
          }
          DenseRows.scale(slope, result);
          result[0] = value;
          return result;
        });
  }

  Form wedge(Form other) {
    int sign = degree % 2 == 0 ? 1 : -1;
    return new Form(
        degree + other.degree,
        x -> {
          double[] a = jet.apply(x);
          double[] b = other.jet.apply(x);
          double[] product = new double[2 * SLOPE];
          addWedge(1, a, 0, other, b, 0, product);
          addWedge(1, a, 1, other, b, 0, product);
          addWedge(sign, a, 0, other, b, 1, product);
          return product;
        });
  }

  /** Adds the product of this form's value or derivative with another's: i and j are 0 or 1. */
  private void addWedge(int sign, double[] a, int i, Form other, double[] b, int j, double[] sum) {
    int k = degree + i;
    int l = other.degree + j;
    int p = SLOPE * i;
    int q = SLOPE * j;
    for (int axis = 0; axis < 3 && k + l <= 3; axis++) {
      int u = (axis + 1) % 3;
      int v = (axis + 2) % 3;
      if (k == 0 || l == 0) {
        sum[p + q + axis] += sign * (k == 0 ? a[p] * b[q + axis] : a[p + axis] * b[q]);
      } else if (k == l) {
        sum[p + q + axis] += sign * (a[p + u] * b[q + v] - a[p + v] * b[q + u]);
      } else {
        sum[p + q] += sign * a[p + axis] * b[q + axis];
      }
    }
  }

  /** The exterior derivative. */
  Form d() {
    return new Form(degree + 1, x -> Arrays.copyOfRange(jet.apply(x), SLOPE, 3 * SLOPE));
  }

  /** The value. In the plane a 2-form has the highest degree, and so the first component. */
  double[] at(double[] point, int dimension) {
    double[] value = jet.apply(point);
    return degree == 2 && dimension == 2
        ? new double[] {value[2], 0, 0}
        : Arrays.copyOf(value, SLOPE);
  }
}
