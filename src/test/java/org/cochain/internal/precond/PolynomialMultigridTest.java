package org.cochain.internal.precond;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.method.Methods;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.problem.Equations;
import org.cochain.internal.solve.PreparedSolver;
import org.cochain.internal.solve.eigen.Pencil;
import org.cochain.internal.solve.eigen.PreparedEigensolver;
import org.cochain.internal.studies.support.StudyMeshes;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.Formulation;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolynomialMultigridTest {
  private static WeakForm form(Space space, int order) {
    return WeakForm.of(space).withOrder(order);
  }

  private static int iterations(int ranks, String mesh, WeakForm form, String spec) {
    return ThreadEngine.call(
            ranks, world -> Fixtures.iterations(Fixtures.system(world, mesh, form), spec))
        .get(0);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(Space.class)
  void countsDependOnNeitherTheOrderNorThePartitionNorTheBasis(Space space) {
    int second = iterations(1, Fixtures.BRACKET, form(space, 2), "auto");
    assertThat(second).isLessThanOrEqualTo(12);
    assertThat(iterations(7, Fixtures.BRACKET, form(space, 2), "auto"))
        .isCloseTo(second, within(1));
    assertThat(iterations(2, Fixtures.BRACKET, form(space, 4), "auto"))
        .isLessThanOrEqualTo(second + 2);
    assertThat(iterations(3, Fixtures.BRACKET, form(space, 3).withFamily("lagrange"), "auto"))
        .isLessThanOrEqualTo(second + 2);
    assertThat(iterations(7, "cube:1", form(space, 3), "auto")).isLessThanOrEqualTo(second);
  }

  @ParameterizedTest
  @CsvSource({
    "GRAD,amg,10",
    "GRAD,bpx,25",
    "CURL,hx,10",
    "CURL,edge-amg,10",
    "CURL,vcycle,10",
    "CURL,hodge,25",
    "DIV,wcycle,10",
    "DIV,hx(nodal=vcycle),12",
    "CURL,pmg(smoother=schwarz),8",
    "DIV,'pmg(smoother=chebyshev(degree=4),coarse=hx)',30",
    "CURL,pmg(smoother=gauss-seidel),50",
    "CURL,'product(gauss-seidel(sweeps=3),sum(fields(amg),potentials(amg)))',30"
  })
  void everyMethodTakesOverAtTheLowestOrder(Space space, String spec, int most) {
    assertThat(iterations(3, "cube:4", form(space, 3), spec)).isLessThanOrEqualTo(most);
  }

  @ParameterizedTest
  @CsvSource({"1,pmg", "3,pmg(smoother=schwarz)", "2,pmg(smoother=chebyshev)"})
  void itIsSymmetricAndPositiveDefinite(int ranks, String spec) {
    ThreadEngine.run(
        ranks,
        world -> {
          double[][] b =
              Dense.of(
                  Fixtures.preconditioner(
                      Fixtures.system(world, "cube:1", form(Space.CURL, 3)), spec));
          Dense.assertClose(b, Dense.transpose(b));
          assertThat(Dense.isPositiveDefinite(b)).isTrue();
        });
  }

  /** The first kind's basis holds gradients, whose rows are then zero. */
  @ParameterizedTest
  @CsvSource({
    "CURL,nedelec1,0,0",
    "CURL,nedelec1,1e4,0",
    "CURL,nedelec2,1,1e-9",
    "DIV,rt,0,0",
    "DIV,bdm,1e4,1e-4"
  })
  void betaMayVanishOrJump(Space space, String family, double inside, double outside) {
    ThreadEngine.run(
        3,
        world -> {
          DistributedMesh mesh =
              StudyMeshes.marked(Fixtures.shaken(world, "cube", 4), x -> Vectors.norm(x) < 0.9);
          WeakForm form =
              form(space, 2)
                  .withFamily(family)
                  .withBeta("marked", inside)
                  .withBeta("rest", outside)
                  .withBoundaryValue("*", Field.constant(1, 2, 3));
          assertThat(Fixtures.iterations(DeRhamSystem.assemble(mesh, form), "auto"))
              .isLessThanOrEqualTo(20);
        });
  }

  @Test
  void anIncompatibleLoadIsRefusedOrProjected() {
    WeakForm form =
        form(Space.CURL, 2)
            .withBeta("*", 0)
            .withSource("*", Field.of(x -> new double[] {x[0] + x[1], 0, 0}));
    assertThat(
            Fixtures.rejection(
                3, world -> Fixtures.solve(Fixtures.system(world, "cube:3", form), "auto")))
        .contains("the load is incompatible");
    DeRhamSystem system = Fixtures.system(ThreadEngine.single(), "cube:3", form);
    PreparedSolver.Outcome projected =
        new PreparedSolver(system, Methods.parse("auto"))
            .solve(system, system.rhs(), StoppingRule.DEFAULT, (step, residual) -> {}, true);
    assertThat(projected.result().converged()).isTrue();
    assertThat(projected.removedLoad()).isBetween(0.01, 1.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"HODGE", "MAGNETOSTATICS", "EDDY"})
  void problemsOfTwoFieldsNeedNoMoreIterationsThanAtTheLowestOrder(String kind) {
    ThreadEngine.run(
        2,
        world -> {
          IntUnaryOperator count =
              order ->
                  Fixtures.iterations(
                      Equations.blocks(
                          StudyMeshes.builtIn(world, "cube:3"),
                          new Formulation(Equations.named(kind, 1), form(Space.CURL, order))),
                      "auto");
          assertThat(count.applyAsInt(3)).isLessThanOrEqualTo(count.applyAsInt(1) + 2);
        });
  }

  /**
   * The cavity's eigenvalues are pi^2 times 2, 2, 2, 3 and 3, and the square's 1, 1, 2, 4 and 4.
   */
  @ParameterizedTest
  @CsvSource({"cube:3,auto,2 2 2 3 3", "quadsquare:4,hodge,1 1 2 4 4"})
  void modesAreFound(String mesh, String spec, String multiples) {
    ThreadEngine.run(
        3,
        world -> {
          Pencil pencil = Pencil.assemble(StudyMeshes.builtIn(world, mesh), form(Space.CURL, 3));
          ModeSearch.Result found =
              new PreparedEigensolver(pencil, Methods.parse(spec))
                  .solve(5, StoppingRule.DEFAULT, (step, residual) -> {});
          assertThat(found.iterations()).isLessThan(40);
          assertThat(
                  found.modes().stream()
                      .mapToDouble(mode -> mode.eigenvalue() / (Math.PI * Math.PI))
                      .toArray())
              .containsExactly(
                  Stream.of(multiples.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
                  within(3e-3));
        });
  }
}
