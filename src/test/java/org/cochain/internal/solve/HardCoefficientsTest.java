package org.cochain.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.method.Methods;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.input.SystemFiles;
import org.cochain.internal.testing.BareSystem;
import org.cochain.internal.testing.Carved;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Singular systems and jumps under {@code auto}, from a mesh and from bare matrices, on 1 and 3
 * ranks.
 */
class HardCoefficientsTest {
  @TempDir Path folder;

  static Stream<Arguments> domains() {
    return Stream.of(Carved.values())
        .flatMap(domain -> Stream.of(Space.values()).map(space -> Arguments.of(domain, space)));
  }

  private void assertWithin(int factor, Carved domain, WeakForm unit, List<WeakForm> variants) {
    DistributedMesh serial = domain.mesh(ThreadEngine.single());
    int bare = BareSystem.of(serial, unit).iterations(folder);
    for (WeakForm form : variants) {
      assertThat(BareSystem.of(serial, form).iterations(folder))
          .as("variant %d", variants.indexOf(form))
          .isLessThanOrEqualTo(factor * bare);
    }
    for (int ranks : new int[] {1, 3}) {
      ThreadEngine.run(
          ranks,
          world -> {
            DistributedMesh mesh = domain.mesh(world);
            int onMesh = Fixtures.iterations(DeRhamSystem.assemble(mesh, unit), "auto");
            for (WeakForm form : variants) {
              assertThat(Fixtures.iterations(DeRhamSystem.assemble(mesh, form), "auto"))
                  .as("variant %d on the mesh", variants.indexOf(form))
                  .isLessThanOrEqualTo(factor * onMesh);
            }
          });
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("domains")
  void aVanishingBetaCostsAtMostTwiceTheIterations(Carved domain, Space space) {
    WeakForm natural = WeakForm.of(space).withEssential(List.of());
    assertWithin(
        2,
        domain,
        natural,
        List.of(natural.withBeta("*", 0), natural.withBeta("air", 0), natural.withBeta("*", 1e-8)));
    WeakForm essential = WeakForm.of(space);
    assertWithin(
        2,
        domain,
        essential,
        List.of(
            essential.withBeta("*", 0),
            essential.withBeta("air", 0),
            essential.withBeta("*", 1e-14)));
  }

  @ParameterizedTest
  @CsvSource({"BLOCKS,GRAD", "BLOCKS,CURL", "BLOCKS,DIV", "RING,CURL", "RING,DIV"})
  void jumpsCostAtMostThriceTheIterations(Carved domain, Space space) {
    WeakForm unit = WeakForm.of(space);
    assertWithin(
        3,
        domain,
        unit,
        List.of(
            unit.withAlpha("metal", 1e6),
            unit.withAlpha("metal", 1e-6),
            unit.withBeta("metal", 1e6),
            unit.withBeta("air", 1e-6)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"square:1", "cube:1", "cube:2"})
  void singularSystemsSmallerThanACoarsestLevelAreSolvedOnMoreRanksThanCells(String mesh) {
    for (Space space : Space.values()) {
      WeakForm form = WeakForm.of(space).withBeta("*", 0).withEssential(List.of());
      SystemFiles files = BareSystem.of(mesh, form).save(folder);
      for (int ranks : new int[] {1, 3, 11}) {
        ThreadEngine.run(
            ranks,
            world -> {
              assertThat(Fixtures.iterations(Fixtures.system(world, mesh, form), "auto"))
                  .isLessThanOrEqualTo(16);
              assertThat(Fixtures.iterations(files.read(world), "auto")).isLessThanOrEqualTo(16);
            });
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Space.class)
  void theCountOfBareMatricesDoesNotDependOnUnits(Space space) {
    BareSystem unit =
        BareSystem.of(
            Carved.BLOCKS.mesh(ThreadEngine.single()), WeakForm.of(space).withBeta("air", 0));
    int count = unit.iterations(folder);
    List<Vector> tinyAndFar =
        unit.geometry().stream()
            .map(axis -> Vector.of(axis.layout(), i -> 1 + 1e-9 * axis.values()[(int) i]))
            .toList();
    for (double[] factors : new double[][] {{1e30, 1e-30}, {1e-30, 1e30}, {1, 1e-200}}) {
      Vector load = unit.b().copy();
      load.scale(factors[1]);
      SystemFiles files =
          unit.withGeometry(tinyAndFar)
              .withMatrix(unit.a().scaled(factors[0]))
              .withLoad(load)
              .save(folder);
      assertThat(
              IntStream.of(1, 3)
                  .map(
                      ranks ->
                          ThreadEngine.call(
                                  ranks,
                                  world ->
                                      Fixtures.solve(files.read(world), "auto")
                                          .result()
                                          .iterations())
                              .get(0))
                  .max())
          .hasValue(count);
    }
  }

  @ParameterizedTest
  @CsvSource({"cube:6,1,false", "hexcube:6,0.1,true", "cube:6,0.001,true"})
  void stretchedCellsAreWarnedOfAndSolved(String name, double height, boolean isStretched) {
    for (int ranks : new int[] {1, 3}) {
      ThreadEngine.run(
          ranks,
          world -> {
            DeRhamSystem system =
                DeRhamSystem.assemble(
                    Partitioner.GEOMETRIC.distribute(
                        Fixtures.piece(world, name).scaled(1, 1, height)),
                    WeakForm.of(Space.GRAD));
            assertThat(new PreparedSolver(system, Methods.parse("auto")).warnings())
                .hasSize(isStretched ? 1 : 0)
                .allMatch(warning -> warning.startsWith("100% of the cells have an aspect of 10"));
            assertThat(Fixtures.iterations(system, "auto")).isLessThanOrEqualTo(15);
          });
    }
  }

  @ParameterizedTest
  @CsvSource({"GRAD,1", "CURL,3", "DIV,1", "DIV,3"})
  void theCountOnAMeshDoesNotDependOnItsPlaceOrSize(Space space, int ranks) {
    ThreadEngine.run(
        ranks,
        world -> {
          MeshPiece unit = Carved.HOLLOW.mesh(world).piece();
          MeshPiece tiny =
              unit.withNodes(
                  node ->
                      unit.nodes()
                          .get(node)
                          .movedTo(
                              DoubleStream.of(unit.nodes().position(node))
                                  .map(x -> 1 + 1e-9 * x)
                                  .toArray()));
          WeakForm form = WeakForm.of(space).withBeta("air", 0);
          assertThat(
                  Fixtures.iterations(
                      DeRhamSystem.assemble(
                          new DistributedMesh(tiny),
                          form.withAlpha("*", 1e-30).withBeta("metal", 1e-12)),
                      "auto"))
              .isEqualTo(
                  Fixtures.iterations(
                      DeRhamSystem.assemble(new DistributedMesh(unit), form), "auto"));
        });
  }
}
