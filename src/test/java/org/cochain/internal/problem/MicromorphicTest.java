package org.cochain.internal.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.BlockSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MicromorphicTest {
  private static final Moduli MODULI =
      new Moduli(
          Map.of(
              "mu_e",
              2.0,
              "lambda_e",
              3.0,
              "mu_c",
              5.0,
              "mu_micro",
              7.0,
              "lambda_micro",
              11.0,
              "mu_macro",
              13.0,
              "Lc",
              0.5));
  private static final double[][] SLOPES = {{1, 2, -1}, {0.5, -3, 4}, {2, 1, 1.5}};
  private static final double[][] DISTORTION = {{-1, 0.5, 3}, {2, 1, 0}, {-2, 4, 0.25}};

  private static BlockEquations equations(Communicator world, Moduli moduli) {
    WeakForm data = WeakForm.of(Space.CURL).withOrder(2).withEssential(List.of());
    return new Micromorphic(moduli, List.of()).blocks(data, Fixtures.shaken(world, "cube", 2));
  }

  /** x'A x, for the fields u and P that are given row by row. */
  private static double energy(
      BlockEquations equations, IntFunction<Field> u, IntFunction<Field> p) {
    List<Vector> parts = new ArrayList<>();
    for (BlockEquations.Unknown field : equations.fields()) {
      int index = parts.size();
      parts.add(field.space().interpolate(index < 3 ? u.apply(index) : p.apply(index - 3)));
      parts.get(index).scale(1 / field.scale());
    }
    Vector x = equations.blocks().join(parts);
    return x.dot(equations.matrix().times(x));
  }

  private static double density(double[][] x, double mu, double lambda, double rotation) {
    double sum = lambda * Math.pow(x[0][0] + x[1][1] + x[2][2], 2);
    for (int i = 0; i < 3; i++) {
      for (int j = 0; j < 3; j++) {
        sum +=
            2 * mu * Math.pow((x[i][j] + x[j][i]) / 2, 2)
                + 2 * rotation * Math.pow((x[i][j] - x[j][i]) / 2, 2);
      }
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void constantStrainsHaveThePapersEnergy(int ranks) {
    ThreadEngine.run(
        ranks,
        world ->
            assertThat(
                    energy(
                        equations(world, MODULI),
                        row -> Field.of(x -> new double[] {Vectors.dot(SLOPES[row], x)}),
                        row -> Field.constant(DISTORTION[row])))
                .isCloseTo(
                    density(Dense.plus(SLOPES, -1, DISTORTION), 2, 3, 5)
                        + density(DISTORTION, 7, 11, 0),
                    withinPercentage(1e-9)));
  }

  @Test
  void theLengthScaleWeighsTheCurl() {
    IntFunction<Field> vortex = row -> Field.of(x -> new double[] {-x[1], x[0], 0});
    DoubleUnaryOperator ofLength =
        length ->
            energy(
                equations(
                    ThreadEngine.single(), new Moduli(Map.of("mu_macro", 13.0, "Lc", length))),
                row -> Field.ZERO,
                vortex);
    assertThat(ofLength.applyAsDouble(2) - ofLength.applyAsDouble(1))
        .isCloseTo(13 * (4 - 1) * 3 * 4, withinPercentage(1e-9));
  }

  @Test
  void eachFieldTakesAMethodOfItsOwn() {
    ThreadEngine.run(
        2,
        world -> {
          BlockSystem system =
              Equations.blocks(
                  StudyMeshes.builtIn(world, "cube:3"),
                  new Formulation(
                      new Micromorphic(Moduli.UNIT, List.of()), WeakForm.of(Space.CURL)));
          assertThat(system.isDefinite()).isTrue();
          assertThat(Fixtures.iterations(system, "diagonal(amg,amg,amg,hx,hx,hx)")).isLessThan(50);
        });
  }
}
