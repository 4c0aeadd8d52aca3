package org.cochain.internal.fem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.spline.SplineBox;
import org.cochain.internal.fem.spline.SplineField;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.method.Methods;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.studies.support.Sines;
import org.cochain.internal.system.SplineSystem;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SplineTest {
  private static PreparedSolver.Outcome solve(SplineSystem system, String spec, double tolerance) {
    PreparedSolver.Outcome outcome =
        new PreparedSolver(system, Methods.parse(spec), null)
            .solve(
                system,
                system.rhs(),
                new StoppingRule(tolerance, 300),
                (step, residual) -> {},
                false);
    Vector residual = system.matrix().terms().banded().times(outcome.solution());
    residual.add(-1, system.rhs());
    assertThat(residual.norm()).isLessThanOrEqualTo(1.1 * tolerance * system.rhs().norm());
    return outcome;
  }

  private static SplineField solution(SplineBox box, WeakForm form) {
    SplineSystem system = SplineSystem.of(box, form);
    return system.equations().field(solve(system, "auto", 1e-11).solution());
  }

  /** With unequal cells, and a knot that stands as often as it may. */
  private static SplineBox uneven(Communicator world, int dimension, int degree) {
    double[] repeated =
        DoubleStream.concat(
                DoubleStream.of(0, 0.3, 1), DoubleStream.generate(() -> 0.6).limit(degree))
            .sorted()
            .toArray();
    return SplineBox.of(
        world,
        degree,
        List.of(new double[] {0, 0.4, 0.7, 1}, repeated, new double[] {0, 0.45, 1})
            .subList(0, dimension));
  }

  @ParameterizedTest
  @CsvSource({"2,1,3", "2,2,3", "2,4,2", "3,1,1", "3,2,1"})
  void theErrorFallsAtTheOrderOfTheDegree(int dimension, int degree, int halvings) {
    ThreadEngine.run(
        3,
        world -> {
          for (Space space : Space.values()) {
            Sines exact = new Sines(space, dimension);
            double[] errors =
                IntStream.of(halvings, halvings + 1)
                    .mapToObj(
                        times ->
                            solution(uneven(world, dimension, degree).refined(times), exact.form()))
                    .mapToDouble(
                        u -> Math.hypot(u.distance(exact.u()), u.derivative().distance(exact.du())))
                    .toArray();
            assertThat(Math.log(errors[0] / errors[1]) / Math.log(2))
                .isCloseTo(degree, within(0.2));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({"square:6,quadsquare:6", "cube:4,hexcube:4"})
  void degreeOneIsTheLowestFiniteElement(String box, String mesh) {
    Communicator world = ThreadEngine.single();
    for (Space space : Space.values()) {
      WeakForm form =
          WeakForm.of(space)
              .withAlpha("domain", 2)
              .withBeta("*", 3)
              .withEssential(List.of("xmin", "ymax"))
              .withOnlySource((x, value) -> Arrays.setAll(value, c -> 1 + c * x[0] - x[1]));
      SplineSystem system = SplineSystem.of(SplineBox.named(world, 1, box), form);
      assertThat(system.rhs().dot(solve(system, "auto", 1e-10).solution()))
          .isCloseTo(Fixtures.energy(Fixtures.system(world, mesh, form)), withinPercentage(1e-7));
    }
  }

  /** The field has no divergence and no curl, and each component is harmonic, so f = u. */
  @ParameterizedTest
  @CsvSource({"2,1", "2,7", "3,2", "3,3"})
  void boundaryValuesOfAPolynomialGiveThatPolynomial(int dimension, int ranks) {
    Field u =
        (x, value) ->
            Arrays.setAll(
                value, c -> c == 0 ? 1 + 2 * x[0] * x[1] : c == 1 ? x[0] * x[0] - x[1] * x[1] : 3);
    ThreadEngine.run(
        ranks,
        world -> {
          for (Space space : Space.values()) {
            WeakForm form =
                WeakForm.of(space)
                    .withOnlySource(u)
                    .withBoundaryValue("*", Field.ZERO)
                    .withBoundaryValue("xmin", (x, value) -> Arrays.fill(value, 9))
                    .withBoundaryValue("all", u);
            assertThat(solution(uneven(world, dimension, 3), form).distance(u)).isLessThan(1e-8);
          }
        });
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "square:16;auto;7",
        "cube:6;auto;8",
        "square:16;hx;16",
        "cube:6;hx(cycle=additive);26",
        "square:16;hx(cycle=additive,smoother=jacobi);26",
        "square:16;hx(smoother=jacobi);26",
        "square:16;hx(cycle=successive,smoother=components);14",
        "square:16;glt;6",
        "cube:6;glt(steps=9,cycles=1);12"
      })
  void theCountsDoNotDependOnTheRanks(String box, String spec, int most) {
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      int[] counts =
          IntStream.of(1, 3, 8)
              .map(
                  ranks ->
                      ThreadEngine.call(
                              ranks,
                              world ->
                                  solve(
                                          SplineSystem.of(
                                              SplineBox.named(world, 3, box),
                                              WeakForm.of(space).withBeta("*", 1e-3)),
                                          spec,
                                          1e-8)
                                      .result()
                                      .iterations())
                          .get(0))
              .toArray();
      assertThat(counts[0]).isLessThanOrEqualTo(most);
      assertThat(IntStream.of(counts))
          .allSatisfy(count -> assertThat(count).isCloseTo(counts[0], within(1)));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1,all,1e-6",
    "5,none,1e-4",
    "12,xmin ymax,1",
    "3,xmin xmax,1e-4",
    "3,none,0",
    "4,all,1e6"
  })
  void theDefaultIsRobustInTheDegreeTheConditionsAndTheMass(int degree, String sides, double beta) {
    Communicator world = ThreadEngine.single();
    for (int dimension = 2; dimension <= (degree < 6 ? 3 : 2); dimension++) {
      for (Space space : Space.values()) {
        WeakForm form =
            WeakForm.of(space)
                .withBeta("*", beta)
                .withEssential(sides.equals("none") ? List.of() : List.of(sides.split(" ")));
        assertThat(
                solve(
                        SplineSystem.of(uneven(world, dimension, degree).refined(1), form),
                        "auto",
                        1e-8)
                    .result()
                    .iterations())
            .isLessThanOrEqualTo(14);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "2;0 0.5 0.4 1;knots must not decrease, but knot 3 along y is 0.4 after 0.5",
        "2;0 NaN 1;knot 2 along y is NaN",
        "2;1 1 1;two different knots along y",
        "2;0 0.5 0.5 0.5 1;knot 2 along y, which is 0.5, stands 3 times",
        "2;0 0.5 1 1;knot 3 along y, which is 1.0, stands 2 times",
        "0;0 1;must be at least 1",
        "1;0 1;both splines along y are fixed"
      })
  void badKnotsAreRefusedByName(int degree, String knots, String message) {
    double[] alongY = Stream.of(knots.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertThat(
            Fixtures.rejection(
                3,
                world ->
                    SplineSystem.of(
                        SplineBox.of(world, degree, List.of(new double[] {0, 1, 2}, alongY)),
                        WeakForm.of(Space.CURL))))
        .contains(message);
  }
}
