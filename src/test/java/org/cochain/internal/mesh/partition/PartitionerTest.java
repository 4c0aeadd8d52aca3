package org.cochain.internal.mesh.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.threads.ThreadEngine;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.testing.Fixtures;
import org.cochain.internal.testing.Spread;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PartitionerTest {
  private static long[] weights(MeshPiece piece, IntToLongFunction ofCell) {
    return IntStream.range(0, piece.cells().size()).mapToLong(ofCell).toArray();
  }

  private static PartitionQuality quality(
      Partitioner method, MeshPiece piece, long[] weights, int parts) {
    return PartitionQuality.of(piece, weights, method.partition(piece, weights, parts), parts);
  }

  @ParameterizedTest
  @CsvSource({
    "GEOMETRIC,cube:6,7",
    "GRAPH,partitions/coil.msh,5",
    "GRAPH,partitions/mixed.msh,3",
    "GRAPH,lshape:20,16"
  })
  void anyRanksFindTheSameParts(Partitioner method, String name, int parts) {
    Set<Map<Long, Integer>> results = new HashSet<>();
    for (int ranks : new int[] {1, 2, 3, 7}) {
      Map<Long, Integer> partOfCell = new ConcurrentHashMap<>();
      ThreadEngine.run(
          ranks,
          world -> {
            MeshPiece piece =
                ranks == 3
                    ? Spread.ON_ONE_RANK.mesh(world, name).piece()
                    : Fixtures.piece(world, name);
            int[] part = method.partition(piece, parts);
            IntStream.range(0, part.length)
                .forEach(cell -> partOfCell.put(piece.cells().id(cell), part[cell]));
          });
      results.add(partOfCell);
    }
    assertThat(results).hasSize(1);
    assertThat(Set.copyOf(results.iterator().next().values())).hasSize(parts);
  }

  @Test
  void qualityIsCountedAsByHand() {
    ThreadEngine.run(
        3,
        world -> {
          MeshPiece piece = Fixtures.piece(world, "hexcube:4");
          double[] centroids = piece.centroids();
          int[] slabs =
              IntStream.range(0, piece.cells().size())
                  .map(cell -> Math.min(2, (int) (4 * centroids[3 * cell])))
                  .toArray();

          PartitionQuality quality =
              PartitionQuality.of(piece, weights(piece, cell -> 2), slabs, 4);

          assertThat(quality.cut()).isEqualTo(32);
          assertThat(quality.weights()).containsExactly(32, 32, 64, 0);
          assertThat(quality.neighbours()).containsExactly(1, 2, 1, 0);
          assertThat(quality.imbalance()).isEqualTo(1);
        });
  }

  /** Planes through the middle are the best cuts of a grid. */
  @ParameterizedTest
  @CsvSource({
    "GEOMETRIC,hexcube:12,8,432,1",
    "GEOMETRIC,quadsquare:40,4,80,1",
    "GRAPH,hexcube:12,8,432,1.15",
    "GRAPH,quadsquare:40,4,80,1.15"
  })
  void gridsAreCutNearlyAsWellAsCanBe(
      Partitioner method, String name, int parts, long least, double factor) {
    ThreadEngine.run(
        2,
        world -> {
          MeshPiece piece = Fixtures.piece(world, name);
          PartitionQuality quality = quality(method, piece, weights(piece, cell -> 1), parts);
          assertThat((double) quality.cut()).isLessThanOrEqualTo(factor * least);
          assertThat(quality.imbalance()).isLessThanOrEqualTo(0.03);
        });
  }

  @ParameterizedTest
  @CsvSource({"GEOMETRIC,7", "GRAPH,2", "GRAPH,7", "GRAPH,32"})
  void weightsAreBalanced(Partitioner method, int parts) {
    ThreadEngine.run(
        3,
        world -> {
          MeshPiece piece = Fixtures.piece(world, Fixtures.COIL);
          long[] byRegion = {0, 0, 10, 3};
          long[] weights =
              weights(
                  piece,
                  cell -> byRegion[piece.info().regions().firstTag(piece.cells().group(cell))]);
          assertThat(quality(method, piece, weights, parts).imbalance()).isLessThanOrEqualTo(0.03);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "GEOMETRIC,47",
    "GEOMETRIC,48",
    "GEOMETRIC,100",
    "GRAPH,13",
    "GRAPH,47",
    "GRAPH,48",
    "GRAPH,100"
  })
  void withFewCellsForEachPartNoneHasMoreThanItMust(Partitioner method, int parts) {
    ThreadEngine.run(
        7,
        world -> {
          MeshPiece piece = Fixtures.piece(world, "cube:2");
          long[] weights = quality(method, piece, weights(piece, cell -> 1), parts).weights();
          assertThat(LongStream.of(weights).max()).hasValue((48 + parts - 1) / parts);
          assertThat(LongStream.of(weights).filter(weight -> weight > 0).count())
              .isEqualTo(Math.min(48, parts));
        });
  }

  @Test
  void piecesThatDoNotTouchAreNotCut() {
    ThreadEngine.run(
        3,
        world -> {
          MeshPiece grid = Fixtures.piece(world, "quadsquare:60");
          double[] centroids = grid.centroids();
          Nodes nodes = new Nodes();
          Cells cells = new Cells(0);
          for (int cell = 0; cell < grid.cells().size(); cell++) {
            if (Math.abs(centroids[3 * cell] - centroids[3 * cell + 1]) > 0.05) {
              cells.add(
                  grid.cells().get(cell).renumbered(node -> nodes.add(grid.nodes().get(node))));
            }
          }
          MeshPiece apart = new MeshPiece(world, grid.info(), nodes, cells);
          assertThat(quality(Partitioner.GRAPH, apart, weights(apart, cell -> 1), 2).cut())
              .isZero();
        });
  }
}
