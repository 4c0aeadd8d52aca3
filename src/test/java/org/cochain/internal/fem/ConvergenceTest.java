package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.mesh.CellGeometry;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Manufactured solutions on shaken meshes, measured with a quadrature of the test's own. */
class ConvergenceTest {
  private static final double ALPHA = 2;
  private static final double BETA = 3;
  private static final double STEP = 1e-3;

  /** Smooth, with no symmetry, and not zero on the boundary. */
  private static double[] wave(double[] x, int components) {
    double[] u = new double[components];
    Arrays.setAll(u, c -> Math.sin(1 + c + (1 + c) * x[0] - (2 - 0.5 * c) * x[1] + 1.5 * x[2]));
    return u;
  }

  /** Its derivative's trace vanishes on the unit box, as the natural condition asks. */
  private static double[] naturalMode(Space space, double[] x, int dimension) {
    double[] u = new double[space.components(dimension)];
    for (int c = 0; c < u.length; c++) {
      u[c] = c + 1;
      for (int axis = 0; axis < dimension; axis++) {
        boolean isSine = space != Space.GRAD && (axis == c) == (space == Space.CURL);
        u[c] *= isSine ? Math.sin(Math.PI * x[axis]) : Math.cos(Math.PI * x[axis]);
      }
    }
    return u;
  }

  private static double partial(UnaryOperator<double[]> u, int component, int axis, double[] x) {
    double[] ahead = x.clone();
    double[] behind = x.clone();
    ahead[axis] += STEP;
    behind[axis] -= STEP;
    return (Arrays.copyOf(u.apply(ahead), 3)[component]
            - Arrays.copyOf(u.apply(behind), 3)[component])
        / (2 * STEP);
  }

  private static UnaryOperator<double[]> derivative(Space space, UnaryOperator<double[]> u) {
    return x ->
        switch (space) {
          case GRAD -> IntStream.range(0, 3).mapToDouble(axis -> partial(u, 0, axis, x)).toArray();
          case CURL ->
              IntStream.range(0, 3)
                  .mapToDouble(
                      a ->
                          partial(u, (a + 2) % 3, (a + 1) % 3, x)
                              - partial(u, (a + 1) % 3, (a + 2) % 3, x))
                  .toArray();
          case DIV ->
              new double[] {
                IntStream.range(0, 3).mapToDouble(axis -> partial(u, axis, axis, x)).sum(), 0, 0
              };
        };
  }

  /** The source for -div grad, curl curl or -grad div. */
  private static UnaryOperator<double[]> source(Space space, UnaryOperator<double[]> u) {
    UnaryOperator<double[]> second =
        derivative(Space.values()[2 - space.ordinal()], derivative(space, u));
    return x -> {
      double[] f = u.apply(x);
      double[] stiff = second.apply(x);
      Arrays.setAll(f, c -> BETA * f[c] + (space == Space.CURL ? ALPHA : -ALPHA) * stiff[c]);
      return f;
    };
  }

  /** The L2 errors of the function and of its derivative. */
  private static double[] errors(
      Communicator world, Space space, int dimension, int n, boolean isNatural) {
    UnaryOperator<double[]> u =
        x -> {
          double[] point = {x[0], x[1], dimension == 2 ? 0 : x[2]};
          return isNatural
              ? naturalMode(space, point, dimension)
              : wave(point, space.components(dimension));
        };
    WeakForm form =
        WeakForm.of(space)
            .withAlpha("*", ALPHA)
            .withBeta("domain", BETA)
            .withSource("*", Field.of(source(space, u)));
    form = isNatural ? form.withEssential(List.of()) : form.withBoundaryValue("*", Field.of(u));
    DistributedMesh mesh = Fixtures.shaken(world, dimension == 2 ? "square" : "cube", n);
    DeRhamSystem system = DeRhamSystem.assemble(mesh, form);
    DiscreteField field =
        new DiscreteField(system.elements(), Fixtures.solve(system, "auto").solution());
    CellGeometry geometry = mesh.geometry();
    Random random = new Random(1);
    double[] squares = new double[2];
    double[] x = new double[3];
    int samples = 8;
    for (int cell = 0; cell < mesh.cells(); cell++) {
      field.moveTo(cell);
      geometry.moveTo(cell);
      for (int sample = 0; sample < samples; sample++) {
        double[] point = uniformPoint(dimension, random);
        geometry.locate(IntStream.rangeClosed(0, dimension).toArray(), point, x);
        double[] du = derivative(space, u).apply(x);
        boolean isPlanarCurl = space == Space.CURL && dimension == 2;
        squares[0] +=
            geometry.volume()
                / samples
                * squaredDistance(Arrays.copyOf(u.apply(x), 3), field.value(point));
        squares[1] +=
            geometry.volume()
                / samples
                * squaredDistance(
                    isPlanarCurl ? new double[] {du[2], 0, 0} : du, field.derivative());
      }
    }
    world.allReduce(squares, Reduction.SUM);
    return Arrays.stream(squares).map(Math::sqrt).toArray();
  }

  private static double[] uniformPoint(int dimension, Random random) {
    double[] weights = random.doubles(dimension + 1).map(Math::log).toArray();
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / sum).toArray();
  }

  private static double squaredDistance(double[] a, double[] b) {
    return IntStream.range(0, 3).mapToDouble(i -> (a[i] - b[i]) * (a[i] - b[i])).sum();
  }

  static Stream<Arguments> cases() {
    return Arrays.stream(Space.values())
        .flatMap(
            space ->
                Stream.of(
                    Arguments.of(space, 2, false, 1),
                    Arguments.of(space, 2, true, 7),
                    Arguments.of(space, 3, false, 3),
                    Arguments.of(space, 3, true, 2)));
  }

  @ParameterizedTest(name = "{0} in {1}D, natural: {2}, on {3} ranks")
  @MethodSource("cases")
  void errorsFallAtTheOptimalOrder(Space space, int dimension, boolean isNatural, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          int n = dimension == 2 ? 16 : 8;
          double[] coarse = errors(world, space, dimension, n, isNatural);
          double[] fine = errors(world, space, dimension, 2 * n, isNatural);
          assertThat(Math.log(coarse[0] / fine[0]) / Math.log(2))
              .isCloseTo(space == Space.GRAD ? 2 : 1, withinPercentage(10));
          assertThat(Math.log(coarse[1] / fine[1]) / Math.log(2))
              .isCloseTo(1, withinPercentage(10));
        });
  }
}
