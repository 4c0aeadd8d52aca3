package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;

/**
 * What a partition will cost.
 *
 * @param cut the number of sides between cells of different parts
 * @param weights the weight of each part
 * @param neighbours for each part, the number of others with which it shares a side
 */
public record PartitionQuality(long cells, long cut, long[] weights, long[] neighbours) {
  /** Collective. */
  public static PartitionQuality of(MeshPiece piece, long[] weights, int[] part, int parts) {
    Communicator communicator = piece.communicator();
    // Parts are gathered first, since the cells as read are scattered and nearly all on a border.
    Migration gathered =
        Migration.of(piece, Arrays.stream(part).map(p -> p % communicator.size()).toArray());
    int[] partOf =
        Arrays.stream(gathered.origins().pull(cell -> part[cell]))
            .mapToInt(Math::toIntExact)
            .toArray();
    Graph graph = Graph.dualOf(gathered.piece(), gathered.origins().pull(cell -> weights[cell]));
    Assignment assignment = new Assignment(graph, partOf, parts);
    Csr edges = graph.edges().local();
    LongOpenHashSet pairs = new LongOpenHashSet();
    long[] neighbours = new long[parts];
    for (int cell : assignment.border()) {
      for (int k = edges.start()[cell]; k < edges.start()[cell + 1]; k++) {
        int other = assignment.partOf(edges.column()[k]);
        if (other != partOf[cell] && pairs.add((long) partOf[cell] * parts + other)) {
          neighbours[partOf[cell]]++;
        }
      }
    }
    communicator.allReduce(neighbours, Reduction.SUM);
    return new PartitionQuality(
        graph.layout().globalSize(), assignment.cut(), assignment.partWeights(), neighbours);
  }

  /** The share by which the heaviest part exceeds the mean. */
  public double imbalance() {
    LongSummaryStatistics statistics = Arrays.stream(weights).summaryStatistics();
    return (double) statistics.getMax() / statistics.getAverage() - 1;
  }
}
