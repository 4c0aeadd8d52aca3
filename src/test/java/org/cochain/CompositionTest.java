package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Preconditioners that users put together, and solvers that they use again. */
class CompositionTest {
  /** Jacobi, as a user would write it. */
  private static Preconditioner jacobi(String name, double weight) {
    return Preconditioner.custom(
        name,
        a -> {
          double[] inverse = new double[a.localRows()];
          a.forEachEntry(
              (row, column, value) ->
                  inverse[row] += column == a.firstRow() + row ? weight / value : 0);
          return (r, z) -> Arrays.setAll(z, i -> inverse[i] * r[i]);
        });
  }

  private static LinearSystem maxwell(Ranks ranks) {
    return Problem.curl(Mesh.builtIn(ranks, "cube:4")).assemble();
  }

  private static int iterations(Solver solver) {
    Solution solution = solver.solve();
    assertThat(solution.converged()).isTrue();
    return solution.iterations();
  }

  private static String refusal(Consumer<Ranks> program) {
    return Fixtures.rejection(3, world -> program.accept(new Ranks(world)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aUsersOperatorStandsAnywhere(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          LinearSystem system = maxwell(ranks);
          Map<String, Preconditioner> mine = Map.of("mine", jacobi("mine", 1));
          for (String spec :
              List.of("%s", "hx(nodal=%s)", "sum(%s,potentials(%<s))", "vcycle(coarse=%s)")) {
            assertThat(
                    Solver.of(system, Preconditioner.of(String.format(spec, "mine"), mine))
                        .maxIterations(5)
                        .solve()
                        .relativeResidual())
                .isCloseTo(
                    Solver.of(system, String.format(spec, "jacobi"))
                        .maxIterations(5)
                        .solve()
                        .relativeResidual(),
                    withinPercentage(1e-6));
          }
        });
  }

  @Test
  void javaAndSpecsComposeAlike() {
    Ranks.onThreads(
        3,
        ranks -> {
          LinearSystem system = maxwell(ranks);
          Preconditioner composed =
              Preconditioner.product(
                  Preconditioner.of("gauss-seidel"),
                  Preconditioner.sum(
                      Preconditioner.of("fields(amg)"), Preconditioner.of("potentials(amg)")));
          assertThat(iterations(Solver.of(system, composed)))
              .isEqualTo(
                  iterations(
                      Solver.of(system, "product(gauss-seidel,sum(fields(amg),potentials(amg)))")))
              .isCloseTo(iterations(Solver.of(system, "hx")), within(1));
        });
  }

  @Test
  void aSubspaceThatHoldsTheSolutionFindsItAtOnceButIsSingularAlone() {
    Ranks.onThreads(
        3,
        ranks -> {
          LinearSystem system = maxwell(ranks);
          double[] solution = Solver.of(system).tolerance(1e-13).solve().localValues();
          Preconditioner exact =
              Preconditioner.subspace(
                  Matrix.ofRows(
                      ranks,
                      1,
                      IntStream.rangeClosed(0, solution.length).toArray(),
                      new long[solution.length],
                      solution),
                  Preconditioner.of("direct"));
          assertThat(
                  iterations(
                      Solver.of(
                          system, Preconditioner.product(exact, Preconditioner.of("jacobi")))))
              .isEqualTo(1);
          assertThatThrownBy(() -> Solver.of(system, exact))
              .hasMessageContaining("is singular: it reaches 1 of");
        });
  }

  @Test
  void whatCgAndMinresCannotTakeIsRefusedByName() {
    Preconditioner skewed =
        Preconditioner.custom(
            "skewed", a -> (r, z) -> Arrays.setAll(z, i -> r[i] + (i == 0 ? 0 : 0.1 * r[i - 1])));
    assertThat(
            refusal(
                ranks ->
                    Solver.of(
                        maxwell(ranks),
                        Preconditioner.of("hx(nodal=mine)", Map.of("mine", skewed)))))
        .contains("CG needs", "'skewed' is not symmetric");
    assertThat(refusal(ranks -> Solver.of(maxwell(ranks), jacobi("negative", -1), Krylov.MINRES)))
        .contains("MINRES needs", "'negative' is not positive definite");
    assertThat(
            refusal(
                ranks ->
                    Solver.of(
                        maxwell(ranks),
                        Preconditioner.product(jacobi("bold", 1), Preconditioner.of("hx")))))
        .contains("'bold' is not positive definite as a smoother");
    assertThat(
            refusal(
                ranks ->
                    Solver.of(
                        Problem.darcy(Mesh.builtIn(ranks, "square:4")).assemble(),
                        "triangular(auto)")))
        .contains("'triangular' is not symmetric; use gmres");
    assertThat(refusal(ranks -> Solver.of(maxwell(ranks), "diagonal(hx)")))
        .contains("is for a problem of several fields");
    Ranks.onThreads(
        3,
        ranks ->
            assertThat(
                    iterations(
                        Solver.of(
                            maxwell(ranks),
                            Preconditioner.sum(skewed, Preconditioner.of("hx")),
                            Krylov.GMRES)))
                .isPositive());
  }

  @ParameterizedTest
  @CsvSource({"hx,0,3", "hx,0,1", "vcycle,1,7", "bpx,1,2"})
  void aRefreshedSolverSolvesTheNewSystemAndLeavesTheOldOne(String spec, int halvings, int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          Problem problem =
              Problem.curl(Mesh.read(ranks, Path.of(Fixtures.PLATE)).refine(1 + halvings));
          Solver first = Solver.of(problem.assemble(), spec);
          double[] before = first.solve().localValues();
          for (double factor : new double[] {2, 1e3}) {
            LinearSystem changed = problem.alpha("inlay", factor).beta("*", 3).assemble();
            Solution refreshed = first.refresh(changed).solve();
            Solution fresh = Solver.of(changed, spec).solve();
            assertThat(refreshed.iterations()).isCloseTo(fresh.iterations(), within(2));
            assertThat(refreshed.localValues()).containsExactly(fresh.localValues(), within(1e-6));
          }
          assertThat(first.solve().localValues()).isEqualTo(before);
          assertThatThrownBy(() -> first.refresh(maxwell(ranks)))
              .hasMessageContaining("built for another space");
        });
  }

  @Test
  void oneSetUpServesManyRightHandSides() {
    Ranks.onThreads(
        3,
        ranks -> {
          Mesh mesh = Mesh.builtIn(ranks, "square:8");
          for (LinearSystem system :
              List.of(Problem.div(mesh).assemble(), Problem.hodge(mesh, 1).assemble())) {
            Solver solver = Solver.of(system).tolerance(1e-12);
            double[] f = new Random(ranks.rank()).doubles(system.localUnknowns()).toArray();
            double[] g = new Random(9 + ranks.rank()).doubles(f.length).toArray();
            double[] u = solver.solve(system.withRhs(f)).localValues();
            double[] v = solver.solve(system.withRhs(g)).localValues();
            // The inverse is symmetric in the numbers that the user sees, however the fields are
            // scaled inside.
            double[] products = {
              IntStream.range(0, f.length).mapToDouble(i -> g[i] * u[i]).sum(),
              IntStream.range(0, f.length).mapToDouble(i -> f[i] * v[i]).sum()
            };
            ranks.communicator.allReduce(products, Reduction.SUM);
            assertThat(products[0]).isNotZero().isCloseTo(products[1], withinPercentage(1e-6));
            assertThatThrownBy(() -> system.withRhs(new double[1]))
                .hasMessageContaining("rank 0 gave 1 values");
          }
        });
  }
}
