package org.cochain.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.cochain.MatrixFiles;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.method.Methods;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.MatrixSystem;
import org.cochain.internal.system.input.SystemFiles;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Carved;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.Krylov;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each fault gets one message that names it, on 1 and 3 ranks. */
class FaultySystemsTest {
  @TempDir Path folder;

  private static BareSystem system(Space space, double beta) {
    return BareSystem.of("cube:5", WeakForm.of(space).withBeta("*", beta).withEssential(List.of()));
  }

  private String withEntries(BareSystem system, SparseMatrix.EntryFunction change) {
    return system.withMatrix(system.a().map(change)).rejection(folder);
  }

  @Test
  void faultsOfTheMatrix() {
    BareSystem system = system(Space.CURL, 1);
    assertThat(
            withEntries(
                system, (row, column, value) -> row == 700 && column == 700 ? Double.NaN : value))
        .matches("A.mtx, line \\d+: expected a finite value, but found 'NaN'");
    assertThat(
            withEntries(
                system, (row, column, value) -> row == 700 ? Double.POSITIVE_INFINITY : value))
        .contains("found 'Infinity'");
    assertThat(withEntries(system, (row, column, value) -> row == 700 || column == 700 ? 0 : value))
        .startsWith("A.mtx, row 701: the row is zero");
    assertThat(withEntries(system, (row, column, value) -> column > row ? 0 : value))
        .contains("no entry above its diagonal", "'symmetric'");
    assertThat(
            withEntries(
                system, (row, column, value) -> row == 700 && column > row ? 1.01 * value : value))
        .matches("A.mtx, row 701: the entry in column \\d+ differs from its mirror image .*");
    assertThat(
            withEntries(
                system, (row, column, value) -> row == 700 && column == 700 ? -value : value))
        .contains("row 701", "MINRES");
  }

  @ParameterizedTest
  @CsvSource({"CURL,G,1", "CURL,G,0", "DIV,C,1"})
  void aRowOfTheDerivativeWithTheWrongSign(Space space, String name, double beta) {
    BareSystem system = system(space, beta);
    for (int wrong : new int[] {0, 333, 702}) {
      assertThat(
              system
                  .withLast(system.last().map((row, column, sign) -> row == wrong ? -sign : sign))
                  .rejection(folder))
          .startsWith(name + ".mtx, row " + (wrong + 1) + ": the row has the wrong sign");
    }
    assertThat(
            system
                .withLast(system.last().map((row, column, sign) -> row % 2 == 0 ? -sign : sign))
                .rejection(folder))
        .contains("wrong sign");
  }

  @ParameterizedTest
  @CsvSource({
    Fixtures.COIL + ",1",
    Fixtures.BRACKET + ",1e-3",
    Fixtures.MIXED + ",1",
    "hexcube:4,1e-2"
  })
  void rightSignsPassForAnyCoefficientsAndCells(String name, double height) {
    DistributedMesh mesh =
        new DistributedMesh(Fixtures.piece(ThreadEngine.single(), name).scaled(1, 1, height));
    for (Space space : List.of(Space.CURL, Space.DIV)) {
      for (double beta : new double[] {0, 1e2, 1e9}) {
        BareSystem system = BareSystem.of(mesh, WeakForm.of(space).withBeta("*", beta));
        boolean[] isEssential = system.a().uncoupledRows();
        BareSystem removed =
            system.mapped(
                BareSystem.picking(
                    system.a().range(),
                    IntStream.range(0, isEssential.length)
                        .filter(row -> !isEssential[row])
                        .toArray()));
        MatrixSystem read = removed.save(folder).read(ThreadEngine.single());
        assertThatCode(() -> read.checks().orElseThrow().runThorough(read.newOperator()))
            .doesNotThrowAnyException();
      }
    }
  }

  @Test
  void aCurlThatLacksAnEntry() {
    BareSystem system = system(Space.DIV, 1);
    Csr c = system.last().local();
    assertThat(
            system
                .withLast(
                    system
                        .last()
                        .map(
                            (row, column, sign) ->
                                row == 40 && column == c.column()[c.start()[40]] ? 0 : sign))
                .rejection(folder))
        .startsWith("C.mtx, row 41: C G is not zero");
  }

  @Test
  void aGeometryThatDoesNotFit() {
    BareSystem system = system(Space.DIV, 1);
    List<Vector> axes = system.geometry();
    int n = axes.get(0).values().length;
    assertThat(
            system
                .withGeometry(
                    axes.stream()
                        .map(
                            axis ->
                                Vector.of(axis.layout(), i -> axis.values()[(int) (77 * i) % n]))
                        .toList())
                .rejection(folder))
        .contains("G.mtx, row", "X.mtx");
    List<Vector> byRows =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    Vector.of(
                        axes.get(0).layout(),
                        i ->
                            axes.get((int) (axis * n + i) % 3).values()[(int) (axis * n + i) / 3]
                                + 1e-9 * (double) i))
            .toList();
    assertThat(system.withGeometry(byRows).rejection(folder)).contains("X.mtx does not fit");
    List<Vector> vectors = axes.stream().map(system.derivatives().get(0)::times).toList();
    vectors.forEach(axis -> axis.values()[9] *= -1);
    assertThat(system.withGeometry(vectors).rejection(folder))
        .contains("C.mtx, row", "do not sum to zero");
  }

  /** The constants are the kernel, so the projection takes the mean away. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-5})
  void anIncompatibleLoadIsMeasuredAndCanBeProjected(double offset) {
    BareSystem system = system(Space.GRAD, 0);
    Vector load = Vector.of(system.b().layout(), i -> system.b().values()[(int) i] + offset);
    double share = offset * Math.sqrt(load.values().length) / load.norm();
    String message = system.withLoad(load).rejection(folder);
    assertThat(message).contains("incompatible", "A.mtx, row", "projectLoad");
    assertThat(Double.parseDouble(message.replaceAll(".*share of (\\S+) .*", "$1")))
        .isCloseTo(share, withinPercentage(1));
    for (int count : new int[] {1, 3}) {
      Ranks.onThreads(
          count,
          ranks -> {
            Solution solution =
                Solver.of(
                        MatrixFiles.of(folder.resolve("A.mtx"))
                            .rhs(folder.resolve("b.mtx"))
                            .read(ranks))
                    .projectLoad()
                    .solve();
            assertThat(solution.converged()).isTrue();
            assertThat(solution.removedLoad()).isCloseTo(share, withinPercentage(0.01));
            if (count == 1) {
              assertThat(
                      system.a().times(Vector.wrap(load.layout(), solution.localValues())).values())
                  .containsExactly(system.b().values(), within(1e-7));
            }
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"CURL,1", "CURL,3", "DIV,3"})
  void aSourceThatEndsInAirIsRefusedAtACellOrProjected(Space space, int ranks) {
    WeakForm form =
        WeakForm.of(space).withBeta("*", 0).withSource("metal", Field.constant(0, 0, 1));
    assertThat(
            Fixtures.rejection(
                ranks,
                world ->
                    Fixtures.solve(DeRhamSystem.assemble(Carved.RING.mesh(world), form), "auto")))
        .contains("incompatible", "RING, cell ");
    ThreadEngine.run(
        ranks,
        world -> {
          DeRhamSystem system = DeRhamSystem.assemble(Carved.RING.mesh(world), form);
          PreparedSolver.Outcome outcome =
              new PreparedSolver(system, Methods.parse("auto"))
                  .solve(system, system.rhs(), StoppingRule.DEFAULT, (step, residual) -> {}, true);
          Vector removed = system.matrix().times(outcome.solution());
          removed.add(-1, system.rhs());
          assertThat(outcome.result().converged()).isTrue();
          assertThat(system.matrix().times(removed).norm())
              .as("it lies in the kernel")
              .isLessThan(1e-6 * system.matrix().times(system.rhs()).norm());
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void darcyWithoutAnOutletRefusesANetSource(int count) {
    assertThatThrownBy(
            () ->
                Ranks.onThreads(
                    count,
                    ranks ->
                        Solver.of(
                                Problem.darcy(Mesh.builtIn(ranks, "cube:4"))
                                    .essential()
                                    .source("*", 1)
                                    .assemble())
                            .solve()))
        .hasMessageContaining("incompatible");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anIndefiniteMatrixStopsCgAndYieldsToMinres(int ranks) {
    BareSystem singular = system(Space.CURL, 0);
    SystemFiles files =
        singular
            .withMatrix(
                Matrices.sum(List.of(singular.a().scaled(6), system(Space.CURL, 1).a().scaled(-5))))
            .withLoad(Vector.random(singular.a().range(), 1))
            .save(folder);
    ThreadEngine.run(
        ranks,
        world -> {
          assertThat(Fixtures.solve(files.read(world), "auto").result().reason())
              .isEqualTo(StopReason.INDEFINITE_MATRIX);
          assertThatThrownBy(
                  () ->
                      new CheckedSystem(files.read(world), null)
                          .checkThoroughly(OptionalDouble.empty()))
              .hasMessageContaining("use MINRES");
          assertThat(
                  new PreparedSolver(files.read(world), Methods.parse("auto"), Krylov.MINRES)
                      .solve(new StoppingRule(1e-8, 80), (step, residual) -> {})
                      .result()
                      .converged())
              .isTrue();
        });
  }

  @ParameterizedTest
  @CsvSource({"CG,0,1", "CG,0,3", "CG,1,3", "MINRES,0,3", "GMRES,0,1"})
  void aToleranceBelowRoundingEndsInStagnationWithTheBestSolution(
      Krylov method, double beta, int ranks) {
    SystemFiles files = system(Space.CURL, beta).save(folder);
    ThreadEngine.run(
        ranks,
        world -> {
          KrylovResult result =
              new PreparedSolver(files.read(world), Methods.parse("auto"), method)
                  .solve(new StoppingRule(1e-300, 1000), (step, residual) -> {})
                  .result();
          assertThat(result.reason()).isEqualTo(StopReason.STAGNATED);
          assertThat(result.relativeResidual()).isLessThan(1e-13);
          assertThat(result.iterations()).isLessThan(250);
        });
  }
}
