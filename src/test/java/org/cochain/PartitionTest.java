package org.cochain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import org.cochain.internal.testing.Fixtures;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PartitionTest {
  private static final Path PLATE = Path.of(Fixtures.PLATE);

  @TempDir Path folder;

  private static int ownVertices(Mesh mesh) {
    return Problem.grad(mesh).assemble().localUnknowns();
  }

  /** With 7 ranks, some have none of the 4 cells. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theQualityOfAStripedSquareIsKnown(int count) {
    Path stripes = Fixtures.write(folder, "parts", "0\n0\n1\n1\n");
    Path weights = Fixtures.write(folder, "weights", "1\n2\n4\n5\n");
    Ranks.onThreads(
        count,
        ranks -> {
          Partition given =
              RawMesh.builtIn(ranks, "quadsquare:2").weighted(weights).readPartition(stripes);
          assertThat(given.parts()).isEqualTo(2);
          Partition.Quality quality = given.withParts(3).quality();
          assertThat(quality.cells()).isEqualTo(4);
          assertThat(quality.cut()).isEqualTo(2);
          assertThat(quality.weights()).containsExactly(3, 9, 0);
          assertThat(quality.neighbours()).containsExactly(1, 1, 0);
          assertThat(quality.imbalance()).isEqualTo(9.0 / 4 - 1);
          assertThatThrownBy(() -> given.withParts(1)).hasMessageContaining("has 2 parts");
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aPartitionDoesNotDependOnTheRanksAndIsReadBack(int count) {
    Path serial = folder.resolve("serial");
    Path parallel = folder.resolve("parallel");
    RawMesh.read(Ranks.single(), PLATE).partition(Partition.Method.GRAPH, 4).write(serial);
    Ranks.onThreads(
        count,
        ranks -> {
          RawMesh cells = RawMesh.read(ranks, PLATE);
          Partition made = cells.partition(Partition.Method.GRAPH, 4);
          made.write(parallel);
          made.writeVtk(folder.resolve("parts.vtu"));
          long[] weights = cells.readPartition(parallel).quality().weights();
          assertThat(weights).containsExactly(made.quality().weights()).hasSize(4);
          assertThat(LongStream.of(weights).sum()).isEqualTo(149);
          assertThat(Mesh.read(ranks, folder.resolve("parts.vtu")).cells()).isEqualTo(149);
          if (count < 4) {
            assertThatThrownBy(made::distribute).hasMessageContaining("has 4 parts, but there are");
          }
          assertThatThrownBy(() -> cells.partition(Partition.Method.GRAPH, 0))
              .isInstanceOf(IllegalArgumentException.class);
        });
    assertThat(parallel).hasSameBinaryContentAs(serial);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aGivenPartitionOutlastsRefinementUntilTheMeshIsPartitionedAnew(int count) {
    Path onFirst = Fixtures.write(folder, "parts", "0\n".repeat(149));
    Ranks.onThreads(
        count,
        ranks -> {
          Mesh lopsided = RawMesh.read(ranks, PLATE).readPartition(onFirst).distribute().refine(1);
          assertThat(ownVertices(lopsided) > 0).isEqualTo(ranks.rank() == 0);
          Mesh even = lopsided.partitioned(Partition.Method.GEOMETRIC);
          assertThat(even.cells()).isEqualTo(4 * 149);
          assertThat(ownVertices(even)).isPositive();
          Solver multigrid = Solver.of(Problem.curl(even).assemble(), "vcycle");
          assertThat(multigrid.maxIterations(20).solve().converged()).isTrue();
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void theTopologyIsThatOfTheDomain(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          Mesh plate = Mesh.read(ranks, PLATE).refine(1);
          assertThat(plate.betti()).containsExactly(1L, 1L, 0L);
          assertThat(plate.loops()).hasSize(ranks.rank() == 0 ? 1 : 0);
          for (List<List<Long>> loop : plate.loops()) {
            assertThat(loop.stream().map(edge -> edge.get(0)))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(
                    loop.stream().map(edge -> edge.get(1)).toList());
          }
          assertThat(Mesh.builtIn(ranks, "hexcube:1").betti()).containsExactly(1L, 0L, 0L, 0L);
          assertThatThrownBy(Mesh.builtIn(ranks, "polysquare:2")::betti)
              .hasMessageContaining("does not apply to polytopes");
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void scalingBeforeThePartitionStretchesTheCells(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          RawMesh cells = RawMesh.builtIn(ranks, "quadsquare:2").scaled(8, 2);
          assertThat(cells.distribute(Partition.Method.GRAPH).largestAspect())
              .isCloseTo(4, within(1e-12));
          assertThatThrownBy(() -> cells.scaled(1, 2, 3)).hasMessageContaining("one number or 2");
        });
  }

  /** The lowest eigenvalue of the Laplacian falls with the square of the size, on any mesh. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void aScaledMeshKeepsItsTagsAndChangesItsSize(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          Mesh plate = Mesh.read(ranks, PLATE);
          Mesh large = plate.scaled(10);
          assertThat(large.regions()).containsExactly("1 (inlay)", "2 (plate)");
          assertThat(large.boundaries()).containsExactly("3 (wall)");
          assertThat(100 * lowestEigenvalue(large))
              .isCloseTo(lowestEigenvalue(plate), withinPercentage(1e-6));
          assertThatThrownBy(() -> plate.refine(1).scaled(2))
              .hasMessageContaining("before it is refined");
        });
  }

  private static double lowestEigenvalue(Mesh mesh) {
    return Eigensolver.of(Problem.grad(mesh)).solve(1).eigenvalues()[0];
  }

  /** The data u = x on the side xmax show where that side now lies. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 7})
  void polytopesAndSplinesAreScaledToo(int count) {
    Ranks.onThreads(
        count,
        ranks -> {
          for (Mesh mesh :
              List.of(Mesh.builtIn(ranks, "polysquare:2"), Mesh.splines(ranks, 2, "square:2"))) {
            assertThat(mesh.hasFiniteElements()).isFalse();
            assertThat(mesh.boundaries()).hasSize(4).contains("2 (xmax)");
            Problem level =
                Problem.grad(mesh.scaled(3, 1))
                    .beta("*", 0)
                    .source("*", 0)
                    .essential("xmax")
                    .boundaryValue("xmax", x -> new double[] {x[0]});
            for (double value : Solver.of(level.assemble()).solve().localValues()) {
              assertThat(value).isCloseTo(3, within(1e-5));
            }
          }
        });
  }
}
