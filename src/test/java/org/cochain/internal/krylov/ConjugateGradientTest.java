package org.cochain.internal.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Monitor;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConjugateGradientTest {
  private static final int N = 40;
  private static final Monitor SILENT = (iteration, residual) -> {};

  private static SparseMatrix laplacian(Communicator world, double shift) {
    Layout layout = Fixtures.unevenLayout(world, N, new Random(5));
    return Dense.distribute(
        Dense.build(N, N, (i, j) -> i == j ? 2 + shift : Math.abs(i - j) == 1 ? -1 : 0),
        layout,
        layout);
  }

  private static KrylovResult solve(
      SparseMatrix a, LinearOperator preconditioner, Vector b, StoppingRule rule) {
    return new ConjugateGradient(a, a, preconditioner)
        .solve(b, Vector.zeros(a.range()), rule, SILENT);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void findsTheSolutionAndTheEndsOfTheSpectrum(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          SparseMatrix a = laplacian(world, 0);
          Vector exact = Vector.random(a.range(), 1);
          Vector x = Vector.zeros(a.range());
          List<Integer> seen = new ArrayList<>();
          KrylovResult result =
              new ConjugateGradient(a, a, Preconditioners.identity(a.range()))
                  .solve(
                      a.times(exact),
                      x,
                      new StoppingRule(1e-12, 100),
                      (iteration, residual) -> seen.add(iteration));
          assertThat(result.reason()).isEqualTo(StopReason.CONVERGED);
          assertThat(result.iterations()).isEqualTo(N);
          assertThat(seen).isEqualTo(IntStream.rangeClosed(0, N).boxed().toList());
          assertThat(Dense.gather(x)).containsExactly(Dense.gather(exact), within(1e-10));
          assertThat(result.spectrum().smallest())
              .isCloseTo(2 - 2 * Math.cos(Math.PI / (N + 1)), within(1e-9));
          assertThat(result.spectrum().largest())
              .isCloseTo(2 + 2 * Math.cos(Math.PI / (N + 1)), within(1e-9));
        });
  }

  @Test
  void namesWhyItStopped() {
    ThreadEngine.run(
        3,
        world -> {
          SparseMatrix a = laplacian(world, 0);
          SparseMatrix indefinite = laplacian(world, -1.5);
          Preconditioner none = Preconditioners.identity(a.range());
          Vector b = Vector.random(a.range(), 1);
          assertThat(solve(a, none, b, new StoppingRule(1e-8, 3)).reason())
              .isEqualTo(StopReason.ITERATION_LIMIT);
          assertThat(solve(a, none, b, new StoppingRule(1e-25, 1000)).reason())
              .isEqualTo(StopReason.STAGNATED);
          assertThat(solve(indefinite, none, b, StoppingRule.DEFAULT).reason())
              .isEqualTo(StopReason.INDEFINITE_MATRIX);
          assertThat(solve(a, laplacian(world, -4), b, StoppingRule.DEFAULT).reason())
              .isEqualTo(StopReason.INDEFINITE_PRECONDITIONER);
          assertThat(
                  solve(a, none, Vector.of(a.range(), i -> Double.NaN), StoppingRule.DEFAULT)
                      .reason())
              .isEqualTo(StopReason.NOT_FINITE);
          KrylovResult ofZero = solve(a, none, Vector.zeros(a.range()), StoppingRule.DEFAULT);
          assertThat(ofZero.converged()).isTrue();
          assertThat(ofZero.iterations()).isZero();
        });
  }

  @Test
  void judgesByTheOriginalMatrixAndNotByItsOwnResidual() {
    Communicator world = ThreadEngine.single();
    SparseMatrix original = laplacian(world, 1);
    SparseMatrix slightlyOff = laplacian(world, 1 + 1e-4);
    Vector b = Vector.random(original.range(), 1);
    Vector x = Vector.zeros(original.range());
    KrylovResult result =
        new ConjugateGradient(slightlyOff, original, Preconditioners.identity(b.layout()))
            .solve(b, x, StoppingRule.DEFAULT, SILENT);
    Vector residual = original.times(x);
    residual.add(-1, b);
    assertThat(result.converged()).isTrue();
    assertThat(residual.norm() / b.norm())
        .isLessThan(1e-8)
        .isCloseTo(result.relativeResidual(), within(1e-14));
  }
}
