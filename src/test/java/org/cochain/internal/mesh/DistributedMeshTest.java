package org.cochain.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.mesh.partition.CoordinateBisection;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.testing.Dense;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DistributedMeshTest {
  /** Well partitioned, dealt out cell by cell, and all on the last rank. */
  private static List<DistributedMesh> partitions(Communicator world, String name) {
    MeshPiece piece = Fixtures.piece(world, name);
    int[] dealt =
        IntStream.range(0, piece.cells().size()).map(cell -> cell % world.size()).toArray();
    int[] last = Arrays.stream(dealt).map(rank -> world.size() - 1).toArray();
    return List.of(
        CoordinateBisection.distribute(world, piece, 1),
        new DistributedMesh(world, piece.moveCells(world, dealt), 1),
        new DistributedMesh(world, piece.moveCells(world, last), 1));
  }

  @ParameterizedTest
  @CsvSource({"square:1,1,4", "lshape:3,3,24", "cube:3,1,108", "fichera:2,7,192"})
  void builtInMeshesHaveTheTopologyAndVolumeOfTheirShape(
      String name, double volume, long outerFacets) {
    for (int ranks : new int[] {1, 2, 3, 7}) {
      ThreadEngine.run(
          ranks,
          world ->
              partitions(world, name)
                  .forEach(
                      mesh -> {
                        long euler = (mesh.dimension() == 2 ? 1 : -1) * world.sum(mesh.cells());
                        for (int degree = 0; degree < mesh.dimension(); degree++) {
                          euler +=
                              (degree == 1 ? -1 : 1) * mesh.entities(degree).layout().globalSize();
                        }
                        assertThat(euler).isEqualTo(1);
                        assertThat(world.sum(mesh.facets().outer().length)).isEqualTo(outerFacets);
                        assertThat(mesh.facets().tagged())
                            .containsExactlyInAnyOrder(mesh.facets().outer());
                        CellGeometry geometry = mesh.geometry();
                        double sum = 0;
                        for (int cell = 0; cell < mesh.cells(); cell++) {
                          geometry.moveTo(cell);
                          sum += geometry.volume();
                        }
                        assertThat(world.allReduce(sum, Reduction.SUM))
                            .isCloseTo(volume, within(1e-12));
                      }));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theCurlOfAGradientVanishes(int ranks) {
    ThreadEngine.run(
        ranks,
        world ->
            partitions(world, Fixtures.COIL)
                .forEach(
                    mesh -> {
                      SparseMatrix g = mesh.incidence(1);
                      SparseMatrix c = mesh.incidence(2);
                      assertThat(g.countEntries()).isEqualTo(2 * g.range().globalSize());
                      assertThat(c.countEntries()).isEqualTo(3 * c.range().globalSize());
                      assertThat(
                              MatrixProducts.of(c, g)
                                  .mapAndDropZeros((row, column, value) -> value)
                                  .countEntries())
                          .isZero();
                    }));
  }

  @ParameterizedTest
  @EnumSource(Space.class)
  void theSolutionDoesNotDependOnThePartition(Space space) {
    WeakForm form = WeakForm.of(space).withEssential(List.of("notch", "xmin"));
    List<double[]> solutions = new ArrayList<>();
    for (int ranks : new int[] {1, 2, 3, 7}) {
      solutions.addAll(
          ThreadEngine.call(
                  ranks,
                  world ->
                      partitions(world, "fichera:2").stream()
                          .map(
                              mesh -> {
                                DeRhamSystem system = DeRhamSystem.assemble(mesh, form);
                                return Dense.gather(
                                    SourceNumbering.reorder(
                                        new DiscreteField(
                                            system.elements(),
                                            Fixtures.solve(system, "auto").solution())));
                              })
                          .toList())
              .get(0));
    }
    double size = Dense.largest(new double[][] {solutions.get(0)});
    assertThat(size).isPositive();
    solutions.forEach(
        solution -> assertThat(solution).containsExactly(solutions.get(0), within(1e-5 * size)));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7, 16})
  void partsAreEqualCompactAndTheSameFromAnyRanks(int parts) {
    List<Map<Long, Integer>> byCell = new ArrayList<>();
    for (int ranks : new int[] {1, 3}) {
      Map<Long, Integer> partOfCell = new ConcurrentHashMap<>();
      ThreadEngine.run(
          ranks,
          world -> {
            MeshPiece piece = Fixtures.piece(world, "cube:10");
            int[] part = CoordinateBisection.partition(world, piece, parts);
            IntStream.range(0, part.length)
                .forEach(cell -> partOfCell.put(piece.cells().id(cell), part[cell]));
          });
      byCell.add(partOfCell);
    }
    assertThat(byCell.get(1)).isEqualTo(byCell.get(0));
    ThreadEngine.run(
        parts,
        world -> {
          DistributedMesh mesh = Fixtures.mesh(world, "cube:10");
          assertThat(mesh.cells()).isCloseTo(6000 / parts, within(1));
          // A compact part has about as many vertices as a cube of its volume.
          assertThat((double) mesh.entities(0).halo().size())
              .isLessThan(1.4 * Math.pow(Math.cbrt(1000.0 / parts) + 1, 3));
        });
  }
}
