package org.cochain.internal.fem.element;

import java.util.List;
import java.util.stream.Stream;

/** A differential form with polynomial coefficients in up to three reference coordinates. */
final class Form {
  /**
   * A multiple of x^i y^j z^k, wedged with the differentials whose bits are set in {@code axes}.
   */
  private record Term(double coefficient, int i, int j, int k, int axes) {}

  private final List<Term> terms;

  private Form(Stream<Term> terms) {
    this.terms = terms.filter(term -> term.coefficient != 0).toList();
  }

  /** The function c + a x + b y + d z. */
  static Form affine(double c, double a, double b, double d) {
    return new Form(
        Stream.of(
            new Term(c, 0, 0, 0, 0),
            new Term(a, 1, 0, 0, 0),
            new Term(b, 0, 1, 0, 0),
            new Term(d, 0, 0, 1, 0)));
  }

  /**
   * The Whitney form of some barycentric coordinates l, less its factorial: the sum over i of
   * (-1)^i l_i dl_0 ^ .. (without dl_i) .. ^ dl_k (Arnold, Falk and Winther, Acta Numerica 15,
   * 2006).
   */
  static Form whitney(Form... l) {
    Form sum = affine(0, 0, 0, 0);
    for (int i = 0; i < l.length; i++) {
      Form term = l[i].times(i % 2 == 0 ? 1 : -1);
      for (int j = 0; j < l.length; j++) {
        term = j == i ? term : term.wedge(l[j].d());
      }
      sum = sum.plus(term);
    }
    return sum;
  }

  Form plus(Form other) {
    return new Form(Stream.concat(terms.stream(), other.terms.stream()));
  }

  Form minus(Form other) {
    return plus(other.times(-1));
  }

  Form times(double factor) {
    return wedge(affine(factor, 0, 0, 0));
  }

  Form wedge(Form other) {
    return new Form(
        terms.stream()
            .flatMap(
                a ->
                    other.terms.stream()
                        .map(
                            b ->
                                new Term(
                                    a.coefficient * b.coefficient * sign(a.axes, b.axes),
                                    a.i + b.i,
                                    a.j + b.j,
                                    a.k + b.k,
                                    a.axes | b.axes))));
  }

  /** The exterior derivative. */
  Form d() {
    return new Form(
        terms.stream()
            .flatMap(
                t ->
                    Stream.of(
                        new Term(
                            t.coefficient * t.i * sign(1, t.axes), t.i - 1, t.j, t.k, t.axes | 1),
                        new Term(
                            t.coefficient * t.j * sign(2, t.axes), t.i, t.j - 1, t.k, t.axes | 2),
                        new Term(
                            t.coefficient * t.k * sign(4, t.axes),
                            t.i,
                            t.j,
                            t.k - 1,
                            t.axes | 4))));
  }

  /** The sign that sorts the differentials of a product, or 0 if one of them repeats. */
  private static int sign(int first, int second) {
    int swaps = Integer.bitCount(first >> 1 & second) + Integer.bitCount(first >> 2 & second);
    return (first & second) != 0 ? 0 : 1 - 2 * (swaps % 2);
  }

  /**
   * The value as a vector of three components. A form of the lowest or the highest degree uses the
   * first alone, and a 2-form in space is its flux density.
   */
  double[] at(double[] point, int dimension) {
    double[] value = new double[3];
    for (Term term : terms) {
      double product =
          term.coefficient
              * Math.pow(point[0], term.i)
              * Math.pow(point[1], term.j)
              * Math.pow(point[2], term.k);
      int degree = Integer.bitCount(term.axes);
      if (degree == 0 || degree == dimension) {
        value[0] += product;
      } else if (degree == 1) {
        value[Integer.numberOfTrailingZeros(term.axes)] += product;
      } else {
        int missing = ~term.axes & 7;
        value[Integer.numberOfTrailingZeros(missing)] += sign(missing, term.axes) * product;
      }
    }
    return value;
  }
}
