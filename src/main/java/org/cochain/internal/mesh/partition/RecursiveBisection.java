package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.mesh.Vectors;

/**
 * Partitions a coarsest graph by halving it again and again. Each halving tries planes, and fronts
 * that spread through the graph and so follow a bent domain, and keeps the best improved cut.
 */
final class RecursiveBisection {
  private static final int PLANES = 9;
  private static final int FRONTS = 5;

  private final SplittableRandom random = new SplittableRandom(1);
  private final int[] part;

  private RecursiveBisection(int size) {
    part = new int[size];
  }

  static int[] partition(SmallGraph graph, int parts) {
    RecursiveBisection bisection = new RecursiveBisection(graph.size());
    bisection.divide(graph, IntStream.range(0, graph.size()).toArray(), 0, parts);
    return bisection.part;
  }

  private void divide(SmallGraph graph, int[] vertices, int firstPart, int parts) {
    if (parts == 1 || vertices.length <= parts) {
      for (int i = 0; i < vertices.length; i++) {
        part[vertices[i]] = firstPart + i % parts;
      }
      return;
    }
    int lower = parts / 2;
    TwoWayCut best =
        IntStream.range(0, PLANES + FRONTS)
            .mapToObj(
                trial ->
                    new TwoWayCut(
                        graph,
                        lower,
                        parts - lower,
                        trial < PLANES ? acrossPlane(graph, trial) : fromVertex(graph)))
            .reduce((a, b) -> b.isBetterThan(a) ? b : a)
            .orElseThrow();
    for (boolean isUpper : new boolean[] {false, true}) {
      int[] side = best.side(isUpper);
      divide(
          graph.among(side),
          Arrays.stream(side).map(i -> vertices[i]).toArray(),
          isUpper ? firstPart + lower : firstPart,
          isUpper ? parts - lower : lower);
    }
  }

  /** The first three planes face the axes, and the others anywhere. */
  private int[] acrossPlane(SmallGraph graph, int trial) {
    double[] normal = new double[3];
    Arrays.setAll(normal, axis -> trial >= 3 ? random.nextDouble(-1, 1) : axis == trial ? 1 : 0);
    double[] heights =
        Arrays.stream(graph.centres()).mapToDouble(centre -> Vectors.dot(centre, normal)).toArray();
    int[] order = IntStream.range(0, graph.size()).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(heights[a], heights[b]));
    return order;
  }

  /** Breadth first from a random vertex, and then through any other components. */
  private int[] fromVertex(SmallGraph graph) {
    Csr edges = graph.edges();
    IntArrayList order = new IntArrayList(graph.size());
    BitSet seen = new BitSet();
    for (int head = 0; head < graph.size(); head++) {
      if (head == order.size()) {
        order.add(head == 0 ? random.nextInt(graph.size()) : seen.nextClearBit(0));
        seen.set(order.getInt(head));
      }
      int vertex = order.getInt(head);
      for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
        if (!seen.get(edges.column()[k])) {
          seen.set(edges.column()[k]);
          order.add(edges.column()[k]);
        }
      }
    }
    return order.toIntArray();
  }
}
