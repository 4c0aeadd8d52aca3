package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FrontDoorTest {
  @Test
  void anAffineSolutionIsFoundExactly() {
    Mesh mesh = Mesh.builtIn(Ranks.single(), "square:2");
    UnaryOperator<double[]> u = x -> new double[] {x[0] + 10 * x[1]};
    LinearSystem system = Problem.grad(mesh).source("*", u).boundaryValue("*", u).assemble();
    List<Double> history = new ArrayList<>();
    Solution solution =
        Solver.of(system)
            .tolerance(1e-12)
            .monitor((iteration, residual) -> history.add(residual))
            .solve();
    assertThat(solution.reason()).isEqualTo(StopReason.CONVERGED);
    assertThat(history).hasSize(solution.iterations() + 1);
    assertThat(Arrays.stream(solution.localValues()).sorted().toArray())
        .containsExactly(new double[] {0, 0.5, 1, 5, 5.5, 6, 10, 10.5, 11}, within(1e-11));
  }

  @Test
  void filesAreSolvedInTheirOwnOrder(@TempDir Path folder) {
    Path a =
        Fixtures.write(
            folder, "A.mtx", "%%MatrixMarket matrix array real symmetric\n2 2\n2\n1\n3\n");
    Path b =
        Fixtures.write(folder, "b.mtx", "%%MatrixMarket matrix array real general\n2 1\n4\n7\n");
    double[] x = new double[2];
    Ranks.onThreads(
        3,
        ranks -> {
          Solution solution = Solver.of(MatrixFiles.of(a).rhs(b).read(ranks), "jacobi").solve();
          System.arraycopy(
              solution.localValues(),
              0,
              x,
              (int) solution.firstIndex(),
              solution.localValues().length);
        });
    assertThat(x).containsExactly(new double[] {1, 2}, within(1e-12));
  }

  @Test
  void settingsLeaveTheOriginalAlone() {
    Solver solver = Solver.of(Problem.div(Mesh.builtIn(Ranks.single(), "cube:3")).assemble());
    assertThat(solver.maxIterations(1).solve().reason()).isEqualTo(StopReason.ITERATION_LIMIT);
    assertThat(solver.solve().converged()).isTrue();
  }

  @Test
  void badInputIsAnIllegalArgument() {
    assertThatThrownBy(() -> Ranks.onThreads(3, ranks -> Mesh.read(ranks, Path.of("gone.msh"))))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("gone.msh");
  }

  @Test
  void meshesAreRefinedBisectedAndCoarsened() {
    Ranks.onThreads(
        3,
        ranks -> {
          Mesh plate = Mesh.read(ranks, Path.of(Fixtures.PLATE));
          assertThat(plate.refine(2).cells()).isEqualTo(16 * plate.cells());

          Mesh graded = plate;
          for (int round = 0; round < 4; round++) {
            graded = graded.bisect(x -> x[0] > 1.5);
          }
          assertThat(graded.cells()).isGreaterThan(3 * plate.cells());
          assertThat(
                  Solver.of(Problem.curl(graded).alpha("inlay", 10).essential("wall").assemble())
                      .solve()
                      .iterations())
              .isBetween(5, 20);

          for (long before = 0; graded.cells() != before; ) {
            before = graded.cells();
            graded = graded.coarsen(x -> true);
          }
          assertThat(graded.cells()).isEqualTo(plate.cells());
        });
  }

  @Test
  void theModesOfASquareMembraneAreFound() {
    Ranks.onThreads(
        2,
        ranks -> {
          Eigensolver solver =
              Eigensolver.of(
                  Problem.grad(Mesh.builtIn(ranks, "quadsquare:32"))
                      .alpha("*", 1 / Math.PI / Math.PI));
          Modes modes = solver.preconditioner(Preconditioner.of("vcycle")).tolerance(1e-6).solve(3);
          assertThat(modes.converged()).isTrue();
          assertThat(modes.eigenvalues()).containsExactly(new double[] {2, 5, 5}, within(0.02));
          assertThat(modes.harmonicForms()).isZero();
          assertThat(DoubleStream.of(modes.localValues(0)).map(Math::abs).max().orElseThrow())
              .isCloseTo(2, within(0.02));
          assertThat(solver.maxIterations(1).solve(3).converged()).isFalse();
        });
  }
}
