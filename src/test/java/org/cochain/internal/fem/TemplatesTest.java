package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.studies.support.StudyMeshes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The basis functions against the tables of Sky and Muench, up to their signs. */
class TemplatesTest {
  private static final int DEGREE = 4;

  /**
   * Each template is the paper's numbers of its vertices, and then vectors as sums of e1, e2 and
   * e3: a letter adds one, and a capital subtracts it. On the triangle's edge 23 the paper adds
   * half of the second vector to the first.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2;CURL;1 x y, 2 xy x, 3 xy y, 12 y x, 13 x y, 23 x xy, 123 x y",
        "2;DIV;1 x y, 2 xY y, 3 xY x, 12 x y, 13 y x, 23 y xY, 123 x y",
        "3;CURL;1 z y x, 2 xyz y x, 3 xyz z x, 4 xyz z y, 12 z y x, 13 y z x, 14 x z y, 23 y xyz x,"
            + " 24 x xyz y, 34 x xyz z, 123 z y x, 124 z x y, 134 y x z, 234 y x xyz, 1234 x y z",
        "3;DIV;1 x y z, 2 zX yZ z, 3 yX yZ y, 4 yX xZ x, 12 x y z, 13 x z y, 14 y z x, 23 zX z yZ,"
            + " 24 yZ z xZ, 34 yZ y xY, 123 x z y, 124 y z x, 134 z y x, 234 z yZ xZ, 1234 x y z"
      })
  void eachLagrangeFunctionCarriesThePapersVectors(int dimension, Space space, String templates) {
    Element element =
        FiniteElementSpace.of(
                StudyMeshes.simplex(ThreadEngine.single(), dimension),
                space,
                new Polynomials(DEGREE, true, Polynomials.Scalars.LAGRANGE))
            .element();
    element.moveTo(0);
    for (String template : templates.split(", ", -1)) {
      List<String> words = List.of(template.split(" ", -1));
      element.at(element.sample(nodeOn(words.get(0))));
      assertThat(
              IntStream.range(0, element.size())
                  .mapToObj(element::value)
                  .filter(value -> Vectors.norm(value) > 1e-12)
                  .map(TemplatesTest::upToSign))
          .as(template)
          .containsExactlyInAnyOrderElementsOf(
              words.stream().skip(1).map(word -> upToSign(vector(word))).toList());
    }
  }

  /** The reference coordinates of a node inside the polytope with these vertices. */
  private static double[] nodeOn(String vertices) {
    double[] point = new double[3];
    for (int i = 0; i < vertices.length(); i++) {
      int vertex = vertices.charAt(i) - '0';
      if (vertex > 1) {
        point[vertex - 2] = (i == 0 ? DEGREE + 1.0 - vertices.length() : 1.0) / DEGREE;
      }
    }
    return point;
  }

  private static double[] vector(String word) {
    return IntStream.range(0, 3)
        .mapToDouble(
            axis -> word.indexOf('x' + axis) >= 0 ? 1 : word.indexOf('X' + axis) >= 0 ? -1 : 0)
        .toArray();
  }

  private static List<Long> upToSign(double[] vector) {
    double sign =
        Math.signum(
            DoubleStream.of(vector).filter(x -> Math.abs(x) > 1e-12).findFirst().orElseThrow());
    return DoubleStream.of(vector).mapToObj(x -> Math.round(1e9 * sign * x)).toList();
  }
}
