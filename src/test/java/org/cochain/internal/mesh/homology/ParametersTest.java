package org.cochain.internal.mesh.homology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.mesh.Vectors;
import org.junit.jupiter.api.Test;

class ParametersTest {
  /** The whole solutions of 6 a + 10 b + 15 c = 0 are a lattice whose bases have this normal. */
  @Test
  void anEquationWithoutAUnitCoefficientKeepsAllWholeSolutions() {
    Parameters parameters = new Parameters();
    List<Parameters.Affine> unknowns =
        List.of(parameters.add(), parameters.add(), parameters.add());
    Parameters.Affine equation =
        Parameters.Affine.of(-31)
            .plus(6, unknowns.get(0))
            .plus(10, unknowns.get(1))
            .plus(15, unknowns.get(2));
    assertThat(parameters.annul(equation)).isZero();
    assertThat(parameters.resolved(equation).constant()).isCloseTo(0, within(1e-12));
    assertThat(parameters.free()).hasSize(2);
    double[][] basis =
        IntStream.of(parameters.free())
            .mapToObj(
                free ->
                    unknowns.stream()
                        .mapToDouble(
                            x ->
                                (double)
                                    parameters.resolved(x).terms().at(key -> key == free ? 1 : 0))
                        .toArray())
            .toArray(double[][]::new);
    double[] normal = new double[3];
    Vectors.cross(basis[0], basis[1], normal);
    assertThat(DoubleStream.of(normal).map(Math::abs)).containsExactly(6.0, 10.0, 15.0);
  }
}
