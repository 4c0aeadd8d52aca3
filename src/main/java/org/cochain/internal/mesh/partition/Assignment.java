package org.cochain.internal.mesh.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.sparse.Csr;

/** A graph's vertices in parts, as a refinement moves them. It tracks those near a border. */
final class Assignment {
  private final Graph graph;
  private final Csr edges;

  /** The part of each owned vertex and ghost, as a double because halos exchange those. */
  private final double[] part;

  private final long[] partWeights;

  /** Holds every owned vertex with a neighbour in another part. */
  private final BitSet border = new BitSet();

  private final int[] besideGhosts;
  private final double[] pull;

  /** Collective. */
  Assignment(Graph graph, int[] parts, int partCount) {
    this.graph = graph;
    edges = graph.edges().local();
    part = graph.halo().extend(Arrays.stream(parts).asDoubleStream().toArray());
    partWeights =
        PartWeights.of(graph.communicator(), parts, vertex -> graph.weights()[vertex], partCount);
    besideGhosts = edges.rowsWithColumnsFrom(graph.size());
    pull = new double[partCount];
    border.set(0, graph.size());
  }

  int partOf(int vertex) {
    return (int) part[vertex];
  }

  int[] toArray() {
    return IntStream.range(0, graph.size()).map(this::partOf).toArray();
  }

  /** The weight of each part on all ranks, which the caller must not change. */
  long[] partWeights() {
    return partWeights;
  }

  /** The owned vertices that have a neighbour in another part. */
  int[] border() {
    for (int vertex = border.nextSetBit(0); vertex >= 0; vertex = border.nextSetBit(vertex + 1)) {
      if (tiesTo(vertex, partOf(vertex)) == edges.absoluteSum(vertex)) {
        border.clear(vertex);
      }
    }
    return border.stream().toArray();
  }

  /** Collective. The weight of the edges between parts. */
  long cut() {
    return graph
            .communicator()
            .sum(
                border.stream()
                    .mapToLong(
                        vertex ->
                            (long) (edges.absoluteSum(vertex) - tiesTo(vertex, partOf(vertex))))
                    .sum())
        / 2;
  }

  /** The weight of a vertex's edges into a part. */
  double tiesTo(int vertex, int target) {
    double sum = 0;
    for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
      sum += partOf(edges.column()[k]) == target ? edges.value()[k] : 0;
    }
    return sum;
  }

  /** The other part, among those allowed, that a vertex is tied to most; -1 if it touches none. */
  int strongestOther(int vertex, IntPredicate isAllowed) {
    int best = -1;
    for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
      int other = partOf(edges.column()[k]);
      if (other != partOf(vertex) && isAllowed.test(other)) {
        pull[other] += edges.value()[k];
        best =
            best < 0
                    || pull[other] > pull[best]
                    || (pull[other] == pull[best] && isLighter(other, best))
                ? other
                : best;
      }
    }
    for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
      pull[partOf(edges.column()[k])] = 0;
    }
    return best;
  }

  private boolean isLighter(int a, int b) {
    return partWeights[a] < partWeights[b] || (partWeights[a] == partWeights[b] && a < b);
  }

  /** Collective. Moves owned vertices, all at once. */
  void move(int[] vertices, IntUnaryOperator destination) {
    long[] change = new long[partWeights.length];
    for (int vertex : vertices) {
      change[partOf(vertex)] -= graph.weights()[vertex];
      part[vertex] = destination.applyAsInt(vertex);
      change[partOf(vertex)] += graph.weights()[vertex];
      border.set(vertex);
      for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
        if (edges.column()[k] < graph.size()) {
          border.set(edges.column()[k]);
        }
      }
    }
    Arrays.stream(besideGhosts).forEach(border::set);
    graph.halo().update(part);
    graph.communicator().allReduce(change, Reduction.SUM);
    Arrays.setAll(partWeights, p -> partWeights[p] + change[p]);
  }
}
