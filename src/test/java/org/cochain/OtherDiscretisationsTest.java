package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Polytopes and splines through the exported classes. */
class OtherDiscretisationsTest {
  private static final double[] KNOTS = {0, 0.2, 0.5, 0.5, 1};

  @TempDir Path folder;

  private static Mesh mesh(Ranks ranks, String name) {
    return name.equals("splines")
        ? Mesh.splines(ranks, 3, KNOTS, KNOTS, new double[] {0, 2}).refine(1)
        : Mesh.builtIn(ranks, name);
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"splines,72", "cutcube:3,108", "polysquare:4,144"})
  void theSolutionFileDoesNotDependOnTheRanks(String name, long cells) throws IOException {
    List<double[]> solutions = new ArrayList<>();
    for (int count : new int[] {1, 2, 3, 7}) {
      Path file = folder.resolve(count + ".mtx");
      Ranks.onThreads(
          count,
          ranks -> {
            Mesh mesh = mesh(ranks, name);
            assertThat(mesh.cells()).isEqualTo(cells);
            Solver.of(Problem.div(mesh).essential("xmin", "ymax").beta("domain", 2).assemble())
                .tolerance(1e-12)
                .solve()
                .write(file);
          });
      solutions.add(
          Files.readAllLines(file).stream()
              .filter(line -> !line.matches("%.*|\\d+ \\d+"))
              .mapToDouble(Double::parseDouble)
              .toArray());
    }
    assertThat(DoubleStream.of(solutions.get(0)).map(Math::abs).max().orElse(0))
        .isGreaterThan(1e-3);
    assertThat(solutions)
        .allSatisfy(values -> assertThat(values).containsExactly(solutions.get(0), within(1e-9)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"splines", "cutcube:3"})
  void aSolverServesOtherLoadsAndCoefficients(String name) {
    Ranks.onThreads(
        2,
        ranks -> {
          Problem problem = Problem.curl(mesh(ranks, name));
          LinearSystem system = problem.assemble();
          Solver solver = Solver.of(system);
          double[] ones = DoubleStream.generate(() -> 1).limit(system.localUnknowns()).toArray();
          assertThat(solver.solve(ones).converged()).isTrue();
          LinearSystem heavier = problem.beta("*", 1e3).assemble();
          Solution stale = solver.solve(heavier);
          assertThat(stale.converged()).isTrue();
          assertThat(solver.refresh(heavier).solve().iterations()).isLessThan(stale.iterations());
          assertThatThrownBy(
                  () -> solver.solve(Problem.curl(Mesh.builtIn(ranks, "cube:2")).assemble()))
              .hasMessageContaining("built for another space");
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"splines", "cutcube:3"})
  void anIncompatibleLoadIsRefusedOrProjected(String name) {
    Ranks.onThreads(
        2,
        ranks -> {
          Solver solver =
              Solver.of(
                  Problem.curl(mesh(ranks, name))
                      .beta("*", 0)
                      .source("*", x -> new double[] {x[0] + x[1], 0, 1})
                      .assemble());
          assertThatThrownBy(solver::solve).hasMessageContaining("the load is incompatible");
          Solution projected = solver.projectLoad().solve();
          assertThat(projected.converged()).isTrue();
          assertThat(projected.removedLoad()).isBetween(0.01, 0.9);
        });
  }

  @ParameterizedTest
  @CsvSource({"splines,splines", "polysquare:2,polytopes"})
  void whatNeedsFiniteElementsSaysSo(String name, String kind) {
    Mesh mesh = mesh(Ranks.single(), name);
    List<Runnable> uses =
        List.of(
            () -> mesh.bisect(x -> true),
            () -> Problem.curl(mesh).order(2).assemble(),
            () -> Problem.hodge(mesh, 1).assemble(),
            () -> Problem.darcy(mesh).localCoderivative().assemble(),
            () -> Adaptation.of(Problem.grad(mesh)).run());
    assertThat(uses)
        .allSatisfy(
            use ->
                assertThatThrownBy(use::run)
                    .hasMessageContaining("needs finite elements")
                    .hasMessageContaining(kind));
  }
}
