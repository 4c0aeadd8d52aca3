package org.cochain.internal.solve.adapt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.mesh.refine.Lineage;
import org.cochain.internal.problem.Darcy;
import org.cochain.internal.problem.Equation;
import org.cochain.internal.problem.Equations;
import org.cochain.internal.problem.OneField;
import org.cochain.internal.problem.Stokes;
import org.cochain.internal.problem.estimate.Inheritance;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Wave;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorTest {
  private static Step solved(DistributedMesh mesh, Formulation problem, @Nullable String strategy) {
    return AdaptiveLoop.run(
            Hierarchy.of(mesh),
            problem,
            Strategy.of(strategy, problem),
            new Goal(0, null, 0, null),
            new AdaptiveLoop.Solving(null, null, new StoppingRule(1e-12, 500), false),
            step -> {})
        .last();
  }

  private static double estimate(
      int ranks, String mesh, Formulation problem, @Nullable String strategy) {
    return ThreadEngine.call(
            ranks, world -> solved(Fixtures.mesh(world, mesh), problem, strategy).total())
        .get(0);
  }

  /**
   * The one inner vertex has the value 1/16. The slope jumps by 1/8 on four edges, and by the root
   * of 2 times that on four diagonals.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7, 11})
  void poissonOnEightTrianglesHasTheEstimateOfAHandCalculation(int ranks) {
    Formulation poisson =
        new Formulation(
            new OneField(),
            WeakForm.of(Space.GRAD).withBeta("*", 0).withSource("*", Field.constant(1)));
    assertThat(estimate(ranks, "square:2", poisson, null))
        .isCloseTo(
            Math.sqrt(1.0 / 8 + Math.sqrt(1.0 / 8) * (2 + 4 * Math.sqrt(2)) / 64), within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "GRAD,2,1,bernstein",
    "GRAD,2,3,lagrange",
    "GRAD,3,2,bernstein",
    "CURL,2,1,nedelec1",
    "CURL,2,2,nedelec2",
    "CURL,3,1,nedelec1",
    "CURL,3,2,nedelec1",
    "DIV,2,1,bdm",
    "DIV,2,3,rt",
    "DIV,3,1,rt",
    "DIV,3,2,rt"
  })
  void theEstimateStaysASteadyMultipleOfTheEnergyError(
      Space space, int dimension, int order, String family) {
    Wave wave = new Wave(space, dimension);
    List<Double> ratios =
        ThreadEngine.call(
                3,
                world ->
                    IntStream.of(1, 2)
                        .mapToObj(
                            times -> {
                              Step step =
                                  solved(
                                      Fixtures.shaken(
                                          world,
                                          dimension == 2 ? "square" : "cube",
                                          times * (dimension == 2 ? 8 : 3)),
                                      new Formulation(new OneField(), wave.form(order, family)),
                                      null);
                              DiscreteField u = step.fields().get(0);
                              return step.total()
                                  / Math.hypot(
                                      Math.sqrt(Wave.ALPHA)
                                          * u.distance(DiscreteField::derivative, wave::derivative),
                                      Math.sqrt(Wave.BETA)
                                          * u.distance(DiscreteField::value, wave::value));
                            })
                        .toList())
            .get(0);
    assertThat(ratios.get(0)).isBetween(1.0, 15.0);
    assertThat(ratios.get(1)).isCloseTo(ratios.get(0), withinPercentage(20));
  }

  private static Formulation mixed(Equation kind, Space space) {
    return new Formulation(
        kind, WeakForm.of(space).withAlpha("inlay", 30).withEssential(List.of("wall")));
  }

  @ParameterizedTest
  @CsvSource({
    "DARCY,DIV,natural",
    "DARCY,DIV,smooth-load",
    "STOKES,DIV,natural",
    "HODGE,CURL,natural",
    "HODGE,DIV,two-sets",
    "MAGNETOSTATICS,CURL,one-set"
  })
  void jumpsCrossRanks(String name, Space space, String strategy) {
    // The plate's hole would leave these problems a harmonic form.
    boolean isPlate = name.equals("DARCY") || name.equals("STOKES");
    Equation kind = Equations.named(name, 1);
    Formulation problem = isPlate ? mixed(kind, space) : new Formulation(kind, WeakForm.of(space));
    String mesh = isPlate ? Fixtures.PLATE : Fixtures.BRACKET;
    double serial = estimate(1, mesh, problem, strategy);
    assertThat(serial).isPositive();
    for (int ranks : new int[] {2, 3, 7}) {
      assertThat(estimate(ranks, mesh, problem, strategy))
          .isCloseTo(serial, withinPercentage(1e-6));
    }
  }

  /** Poiseuille flow has u = (y (1 - y), 0) and p = 2 alpha (1/2 - x). */
  @ParameterizedTest
  @CsvSource({"square,3", "cube,2"})
  void aFlowThatTheElementsHoldIsFoundWithAZeroEstimate(String shape, int cells) {
    int n = shape.equals("square") ? 2 : 3;
    UnaryOperator<double[]> velocity = x -> Arrays.copyOf(new double[] {x[1] * (1 - x[1])}, n);
    WeakForm data =
        WeakForm.of(Space.DIV)
            .withOrder(3)
            .withAlpha("*", 5)
            .withOnlySource(Field.ZERO)
            .withBoundaryValue("*", Field.of(velocity));
    ThreadEngine.run(
        2,
        world -> {
          DistributedMesh mesh = Fixtures.shaken(world, shape, cells);
          Step step = solved(mesh, new Formulation(new Stokes(), data), null);
          assertThat(step.total()).isLessThan(1e-7);
          assertThat(
                  step.fields()
                      .get(0)
                      .distance(
                          DiscreteField::value, x -> new double[] {5 - 10 * x[0], 10 * x[1] - 5}))
              .isLessThan(1e-7);
          assertThat(
                  step.fields()
                      .get(n)
                      .distance(DiscreteField::value, x -> new double[] {x[1] * (1 - x[1])}))
              .isLessThan(1e-8);
          assertThat(solved(mesh, new Formulation(new Stokes(), data.withOrder(2)), null).total())
              .isGreaterThan(1e-2);
        });
  }

  @Test
  void givenPressuresAndClosedWallsLeaveNoResidual() {
    WeakForm data =
        WeakForm.of(Space.DIV)
            .withOrder(2)
            .withOnlySource(Field.ZERO)
            .withEssential(List.of("xmin", "xmax"))
            .withBoundaryValue("xmax", Field.constant(3));
    assertThat(estimate(3, "cube:2", new Formulation(new Darcy(), data), null)).isLessThan(1e-8);
  }

  @ParameterizedTest
  @CsvSource({
    "square,GRAD,1,bernstein",
    "square,DIV,3,rt",
    "cube,CURL,1,nedelec1",
    "cube,CURL,2,nedelec2",
    "cube,DIV,2,rt"
  })
  void aFunctionSurvivesBisectionAndRebalancing(
      String shape, Space space, int order, String family) {
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh = Fixtures.shaken(world, shape, 3);
          WeakForm form = WeakForm.of(space).withOrder(order).withFamily(family);
          FiniteElementSpace coarse = form.elements(mesh);
          DiscreteField before =
              new DiscreteField(coarse, Vector.random(coarse.unknowns().layout(), 1));
          Lineage lineage = Hierarchy.of(mesh).bisection(cell -> world.isRoot());
          FiniteElementSpace fine = form.elements(lineage.fine());
          DiscreteField after =
              new DiscreteField(fine, new Inheritance(lineage).carry(before, fine));
          assertThat(
                  world.any(
                      LongStream.of(lineage.parents())
                          .anyMatch(parent -> !mesh.cellLayout().owns(parent))))
              .isTrue();
          UnaryOperator<double[]> probe = x -> new double[] {x[0] - 2 * x[1]};
          for (Function<DiscreteField, double[]> part :
              List.<Function<DiscreteField, double[]>>of(
                  DiscreteField::value, DiscreteField::derivative)) {
            assertThat(after.distance(part, probe))
                .isCloseTo(before.distance(part, probe), withinPercentage(1e-8));
          }
        });
  }
}
