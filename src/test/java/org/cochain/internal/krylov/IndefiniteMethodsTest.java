package org.cochain.internal.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** MINRES and flexible GMRES. */
class IndefiniteMethodsTest {
  private static final int N = 120;

  /** Tridiagonal, with diagonal entries of both signs; unsymmetric if there is a drift. */
  private static double[][] matrix(double drift) {
    return Dense.build(
        N,
        N,
        (i, j) ->
            i == j
                ? (i % 3 == 0 ? -1 : 1) * (2.5 + i / 4.0)
                : Math.abs(i - j) == 1 ? -1 + drift * (i - j) : 0);
  }

  private static SparseMatrix distribute(Communicator world, double[][] a) {
    Layout layout = Fixtures.unevenLayout(world, N, new Random(5));
    return Dense.distribute(a, layout, layout);
  }

  @ParameterizedTest
  @CsvSource({
    "MINRES,0,1",
    "MINRES,0,2",
    "MINRES,0,3",
    "MINRES,0,7",
    "GMRES,0.4,1",
    "GMRES,0.4,2",
    "GMRES,0.4,3",
    "GMRES,0.4,7"
  })
  void agreeWithDenseAlgebraAndReportTheTrueResidual(Krylov method, double drift, int ranks) {
    double[][] inverse = Dense.inverse(matrix(drift));
    ThreadEngine.run(
        ranks,
        world -> {
          SparseMatrix a = distribute(world, matrix(drift));
          // Uneven, so that the norm which MINRES minimises is far from the 2-norm.
          SparseMatrix b =
              distribute(world, Dense.build(N, N, (i, j) -> i == j ? 1.0 / (1 + i % 7) : 0));
          Vector load = Vector.of(a.range(), i -> i == 17 || i == 90 ? 1 : 0);
          Vector x = Vector.zeros(a.range());
          List<Double> history = new ArrayList<>();
          KrylovResult early =
              KrylovMethod.of(method, a, a, b)
                  .solve(
                      load,
                      x,
                      new StoppingRule(1e-12, 20),
                      (step, residual) -> history.add(residual));
          assertThat(early.reason()).isEqualTo(StopReason.ITERATION_LIMIT);
          assertThat(history.get(20)).isCloseTo(early.relativeResidual(), withinPercentage(1e-6));

          KrylovResult result =
              KrylovMethod.of(method, a, a, b)
                  .solve(load, x, new StoppingRule(1e-12, 5000), (step, residual) -> {});
          assertThat(result.converged()).isTrue();
          assertThat(result.iterations()).as("past a restart of GMRES").isGreaterThan(50);
          assertThat(Dense.gather(x))
              .containsExactly(
                  IntStream.range(0, N).mapToDouble(i -> inverse[i][17] + inverse[i][90]).toArray(),
                  within(1e-11));
        });
  }

  @Test
  void gmresTakesAPreconditionerThatChanges() {
    ThreadEngine.run(
        3,
        world -> {
          SparseMatrix a = distribute(world, matrix(0.4));
          LinearOperator changing =
              new LinearOperator() {
                private int calls;

                @Override
                public Layout range() {
                  return a.range();
                }

                @Override
                public void apply(Vector r, Vector z) {
                  calls++;
                  Arrays.setAll(
                      z.values(),
                      i -> r.values()[i] / (a.diagonal()[i] * (1 + calls % 3) + 0.3 * (calls % 2)));
                }
              };
          KrylovResult result =
              KrylovMethod.of(Krylov.GMRES, a, a, changing)
                  .solve(
                      Vector.random(a.range(), 1),
                      Vector.zeros(a.range()),
                      StoppingRule.DEFAULT,
                      (step, residual) -> {});
          assertThat(result.converged()).isTrue();
          assertThat(result.iterations()).isLessThan(25);
        });
  }

  @Test
  void lanczosFindsEachEigenvalueOnce() {
    ThreadEngine.run(
        3,
        world -> {
          SparseMatrix a =
              distribute(
                  world, Dense.build(N, N, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0));
          assertThat(
                  Lanczos.ritzValues(
                      a, Preconditioners.identity(a.range()), Vector.random(a.range(), 1), 2 * N))
              .containsExactly(
                  IntStream.rangeClosed(1, N)
                      .mapToDouble(k -> 2 - 2 * Math.cos(k * Math.PI / (N + 1)))
                      .toArray(),
                  within(1e-10));
        });
  }
}
