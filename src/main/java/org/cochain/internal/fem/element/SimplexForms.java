package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.Shape;

/**
 * The basis functions and the moments that belong to a simplex itself, and not to its boundary.
 * Both are written in its barycentric coordinates l alone, so all cells around it agree on the
 * traces.
 *
 * <p>The templates are those of Sky and Muench, "Polytopal templates for the formulation of
 * semi-continuous vectorial finite elements of arbitrary order". The rest follows Arnold, Falk and
 * Winther.
 */
record SimplexForms(Polynomials polynomials, Form[] l) {
  /**
   * The basis functions of one degree, whose traces vanish wherever one of the coordinates does.
   */
  List<Form> bubbles(int degree) {
    if (degree == 0 || polynomials.isSecondKind()) {
      return templates(degree);
    }
    if (degree == 1 && l.length <= 3) {
      return Stream.concat(
              l.length == 2 ? Stream.of(Form.whitney(l)) : vortices(),
              templates(0).stream().map(Form::d))
          .toList();
    }
    // Some products of Lagrange functions with Whitney forms are linearly dependent.
    return whitneyProducts(
        polynomials.order() - 1,
        degree,
        degree + 1 == l.length ? polynomials.scalars() : Polynomials.Scalars.BERNSTEIN,
        true);
  }

  /**
   * Each scalar basis function times its templates: the wedge products of the dl_i, but for the
   * first coordinate that occurs in the scalar. Only those that vanish on the boundary are kept.
   */
  private List<Form> templates(int degree) {
    List<Form> forms = new ArrayList<>();
    for (int[] powers : exponents(l.length, polynomials.order())) {
      int support = support(powers);
      for (int chosen : subsets(degree)) {
        if ((chosen & Integer.lowestOneBit(support)) == 0 && isWhole(support | chosen)) {
          forms.add(scalar(powers, polynomials.scalars()).wedge(Form.differentials(among(chosen))));
        }
      }
    }
    return forms;
  }

  /**
   * The functions of the first kind on a triangle that are no gradients: each scalar times the
   * alternating sum of the Whitney forms of the edges opposite the vertices that occur in it.
   */
  private Stream<Form> vortices() {
    return exponents(3, polynomials.order() - 1).stream()
        .filter(powers -> powers[0] + powers[1] > 0)
        .map(
            powers ->
                scalar(powers, Polynomials.Scalars.BERNSTEIN)
                    .wedge(
                        IntStream.range(0, 3)
                            .filter(i -> powers[i] > 0)
                            .mapToObj(i -> Form.whitney(Form.without(i, l)).times(i == 1 ? -1 : 1))
                            .reduce(Form::plus)
                            .orElseThrow()));
  }

  /**
   * A basis of the first kind: scalars times Whitney forms. To make it independent, a scalar has no
   * coordinate of a lower index than all of its Whitney form's.
   */
  private List<Form> whitneyProducts(
      int power, int degree, Polynomials.Scalars scalars, boolean areBubbles) {
    List<Form> forms = new ArrayList<>();
    for (int[] powers : exponents(l.length, power)) {
      int support = support(powers);
      for (int chosen : subsets(degree + 1)) {
        if ((support & (Integer.lowestOneBit(chosen) - 1)) == 0
            && (!areBubbles || isWhole(support | chosen))) {
          forms.add(scalar(powers, scalars).wedge(Form.whitney(among(chosen))));
        }
      }
    }
    return forms;
  }

  /**
   * The forms against which those of one degree are integrated, as many as there are bubbles. With
   * these moments interpolation commutes with the derivative (Acta Numerica 15, 2006, section 4).
   */
  List<Form> tests(int degree) {
    int other = l.length - 1 - degree;
    int power = polynomials.order() - other - 1;
    if (degree > 0 && polynomials.isSecondKind()) {
      return whitneyProducts(power, other, Polynomials.Scalars.BERNSTEIN, false);
    }
    List<Form> forms = new ArrayList<>();
    for (int[] powers : exponents(l.length, power)) {
      for (int chosen : subsets(other)) {
        if (chosen % 2 == 0) {
          forms.add(
              scalar(powers, Polynomials.Scalars.BERNSTEIN)
                  .wedge(Form.differentials(among(chosen))));
        }
      }
    }
    return forms;
  }

  private Form scalar(int[] powers, Polynomials.Scalars scalars) {
    int degree = IntStream.of(powers).sum();
    boolean isNodal = scalars == Polynomials.Scalars.LAGRANGE;
    return IntStream.range(0, l.length)
        .filter(i -> powers[i] > 0)
        .mapToObj(i -> l[i].fallingPower(powers[i], isNodal ? 1.0 / degree : 0))
        .reduce(Form::wedge)
        .orElse(Form.one())
        .times(
            IntStream.rangeClosed(1, degree)
                .mapToDouble(i -> isNodal ? degree : i)
                .reduce(1, (a, b) -> a * b));
  }

  /** All lists of so many exponents with a sum. */
  private static List<int[]> exponents(int count, int sum) {
    if (count == 1) {
      return sum < 0 ? List.of() : List.of(new int[] {sum});
    }
    List<int[]> all = new ArrayList<>();
    for (int last = 0; last <= sum; last++) {
      for (int[] others : exponents(count - 1, sum - last)) {
        all.add(IntStream.concat(IntStream.of(others), IntStream.of(last)).toArray());
      }
    }
    return all;
  }

  /** The coordinates that occur in a scalar. Here a set of coordinates has a bit for each. */
  private static int support(int[] powers) {
    return Shape.mask(Indices.where(powers.length, i -> powers[i] > 0));
  }

  private int[] subsets(int size) {
    return Indices.where(1 << l.length, set -> Integer.bitCount(set) == size);
  }

  private boolean isWhole(int set) {
    return Integer.bitCount(set) == l.length;
  }

  private Form[] among(int set) {
    return IntStream.range(0, l.length)
        .filter(i -> (set >> i & 1) == 1)
        .mapToObj(i -> l[i])
        .toArray(Form[]::new);
  }
}
