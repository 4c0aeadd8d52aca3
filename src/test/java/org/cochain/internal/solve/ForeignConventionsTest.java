package org.cochain.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Periodicity;
import org.cochain.internal.system.MatrixSystem;
import org.cochain.internal.system.input.SystemFiles;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.cochain.krylov.StopReason;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The ways in which other programs number, orient and constrain their unknowns, on 1 and 3 ranks.
 */
class ForeignConventionsTest {
  @TempDir Path folder;

  private static BareSystem system(Space space) {
    return BareSystem.of(Fixtures.shaken(ThreadEngine.single(), "cube", 6), WeakForm.of(space));
  }

  private static SparseMatrix withoutEssential(SparseMatrix a) {
    boolean[] isEssential = a.uncoupledRows();
    return BareSystem.picking(
        a.range(),
        IntStream.range(0, isEssential.length).filter(row -> !isEssential[row]).toArray());
  }

  @ParameterizedTest
  @EnumSource(Space.class)
  void essentialRowsOfAnyScaleWithOrWithoutTheirColumnsGiveTheSameSolution(Space space) {
    BareSystem cleared = system(space);
    SparseMatrix whole =
        BareSystem.of(
                Fixtures.shaken(ThreadEngine.single(), "cube", 6),
                WeakForm.of(space).withEssential(List.of()))
            .a();
    boolean[] isEssential = cleared.a().uncoupledRows();
    Vector exact = Vector.random(whole.range(), 2);
    int usual = cleared.iterations(folder);
    for (double diagonal : new double[] {1, 1e30, 1e-30}) {
      for (SparseMatrix base : List.of(cleared.a(), whole)) {
        // The cleared entries of the whole matrix stay as stored zeros.
        SparseMatrix a =
            base.map(
                (row, column, value) -> !isEssential[row] ? value : row == column ? diagonal : 0);
        SystemFiles files = cleared.withMatrix(a).withLoad(a.times(exact)).save(folder);
        for (int ranks : new int[] {1, 3}) {
          ThreadEngine.run(
              ranks,
              world -> {
                PreparedSolver.Outcome outcome = Fixtures.solveAndCheck(files.read(world), "auto");
                assertThat(outcome.result().iterations()).isLessThanOrEqualTo(usual + 3);
                assertThat(Dense.gather(outcome.solution()))
                    .containsExactly(exact.values(), within(1e-4));
              });
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CURL", "DIV"})
  void theBoundaryMayBeLeftOutOfTheMatrixAndOfItsDerivatives(Space space) {
    BareSystem full = system(space);
    SparseMatrix free = withoutEssential(full.a());
    BareSystem removed = full.mapped(free);
    SparseMatrix vertices = withoutEssential(system(Space.GRAD).a());
    SparseMatrix edges = withoutEssential(system(Space.CURL).a());
    SparseMatrix gradient =
        MatrixProducts.of(
            MatrixProducts.of(edges, full.derivatives().get(0)), vertices.transpose());
    BareSystem inner =
        new BareSystem(
            removed.a(),
            removed.b(),
            space == Space.CURL
                ? List.of(gradient)
                : List.of(gradient, MatrixProducts.of(removed.last(), edges.transpose())),
            full.geometry().stream().map(vertices::times).toList());
    List<BareSystem> variants =
        List.of(
            removed,
            full.withLast(removed.last()),
            full.withLast(MatrixProducts.of(free.transpose(), removed.last())),
            inner,
            inner.withGeometry(
                full.geometry().stream()
                    .map(axis -> edges.times(full.derivatives().get(0).times(axis)))
                    .toList()),
            new BareSystem(
                removed.a(),
                removed.b(),
                space == Space.CURL
                    ? removed.derivatives()
                    : List.of(MatrixProducts.of(edges, full.derivatives().get(0)), inner.last()),
                full.geometry()));
    int usual = full.iterations(folder);
    assertThat(variants)
        .allSatisfy(
            variant -> assertThat(variant.iterations(folder)).isLessThanOrEqualTo(usual * 3 / 2));
  }

  @ParameterizedTest
  @EnumSource(names = {"CURL", "DIV"})
  void unknownsMayHaveAnyOrderAndOrientation(Space space) {
    BareSystem system = system(space);
    List<Integer> order =
        IntStream.range(0, system.a().local().rows()).boxed().collect(Collectors.toList());
    Collections.shuffle(order, new Random(4));
    SparseMatrix q =
        BareSystem.picking(system.a().range(), order.stream().mapToInt(Integer::intValue).toArray())
            .map((row, column, one) -> Math.signum(IndexHash.uniform(3, row) - 0.5));
    assertThat(system.mapped(q).iterations(folder))
        .isLessThanOrEqualTo(system.iterations(folder) * 3 / 2);
  }

  @ParameterizedTest
  @CsvSource({"CURL,1", "CURL,0", "DIV,1", "DIV,0"})
  void aPeriodicMeshIsGivenByItsEdgeVectors(Space space, double beta) {
    MeshPiece cube = Fixtures.piece(ThreadEngine.single(), "cube:6");
    DistributedMesh torus =
        new DistributedMesh(
            Periodicity.resolve(
                cube.withNodes(
                    node ->
                        cube.nodes()
                            .get(node)
                            .withLabel(
                                DoubleStream.of(cube.nodes().position(node))
                                    .mapToLong(x -> Math.round(6 * x) % 6)
                                    .reduce(0, (label, index) -> 6 * label + index))),
                false));
    assertThat(
            BareSystem.of(torus, WeakForm.of(space).withBeta("*", beta))
                .withGeometry(torus.measures(1))
                .iterations(folder))
        .isLessThanOrEqualTo(system(space).iterations(folder) * 3 / 2);
  }

  @Test
  void indicesMayLieBeyondTwoToTheThirtyFirst() {
    BareSystem system = system(Space.CURL);
    long edges = 5_000_000_000L;
    long vertices = 3_000_000_000L;
    // Three parts, of which only the last has vertices.
    SystemFiles files =
        BareSystem.files(
            ij("A", system.a(), edges, edges),
            null,
            ij("G", system.last(), edges, vertices),
            null,
            IntStream.range(0, 3)
                .mapToObj(axis -> ij("x" + axis, system.geometry().get(axis), vertices))
                .toList());
    for (int ranks : new int[] {1, 3}) {
      ThreadEngine.run(
          ranks,
          world -> {
            MatrixSystem read = files.read(world);
            assertThat(read.derivatives().get(0).domain().activeRanks()).isOne();
            assertThat(Fixtures.iterations(read, "auto")).isBetween(5, 20);
          });
    }
  }

  private Path ij(String name, SparseMatrix matrix, long firstRow, long firstColumn) {
    Csr rows = matrix.local();
    for (int part = 0; part < 3; part++) {
      int from = part * rows.rows() / 3;
      int to = (part + 1) * rows.rows() / 3;
      String columns =
          firstColumn == firstRow
              ? (firstRow + from) + " " + (firstRow + to - 1)
              : firstColumn
                  + " "
                  + (firstColumn - 1 + (part == 2 ? matrix.domain().globalSize() : 0));
      StringBuilder text =
          new StringBuilder((firstRow + from) + " " + (firstRow + to - 1) + " " + columns + "\n");
      for (int row = from; row < to; row++) {
        for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
          text.append(
              (firstRow + row)
                  + " "
                  + (firstColumn + rows.column()[k])
                  + " "
                  + rows.value()[k]
                  + "\n");
        }
      }
      Fixtures.write(folder, name + ".0000" + part, text.toString());
    }
    return folder.resolve(name);
  }

  private Path ij(String name, Vector vector, long first) {
    double[] values = vector.values();
    return Fixtures.write(
        folder,
        name + ".00000",
        IntStream.range(0, values.length)
            .mapToObj(i -> (first + i) + " " + values[i] + "\n")
            .collect(Collectors.joining("", first + " " + (first + values.length - 1) + "\n", "")));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aZeroLoadGivesZeroAtOnce(int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          PreparedSolver.Outcome outcome =
              Fixtures.solve(
                  Fixtures.system(
                      world,
                      "cube:3",
                      WeakForm.of(Space.CURL).withBeta("*", 0).withSource("*", Field.ZERO)),
                  "auto");
          assertThat(outcome.result())
              .extracting(
                  KrylovResult::reason, KrylovResult::iterations, KrylovResult::relativeResidual)
              .containsExactly(StopReason.CONVERGED, 0, 0.0);
          assertThat(outcome.solution().largest()).isZero();
        });
  }
}
