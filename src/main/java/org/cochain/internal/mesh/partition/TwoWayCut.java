package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongHeapPriorityQueue;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.sparse.Csr;

/**
 * A cut of a small graph into a lower and an upper side, improved by the method of Fiduccia and
 * Mattheyses (1982): move the vertices that gain most, also at a loss, and go back to the best
 * state seen.
 */
final class TwoWayCut {
  private static final int FRUITLESS_MOVES = 50;

  /** The lower side may be off by this share of its target, which adds up over the recursion. */
  private static final double SLACK = 0.01;

  private final SmallGraph graph;
  private final Csr edges;
  private final int[] parts;
  private final double target;
  private final double slack;
  private final boolean[] isUpper;

  /** By how much the cut would shrink if a vertex changed sides. */
  private final long[] gain;

  private final int[] counts = new int[2];
  private long lowerWeight;
  private long cut;

  /**
   * The sides will be divided into so many parts. The first vertices in the order start as lower.
   */
  TwoWayCut(SmallGraph graph, int lowerParts, int upperParts, int[] order) {
    this.graph = graph;
    edges = graph.edges();
    parts = new int[] {lowerParts, upperParts};
    target = (double) graph.totalWeight() * lowerParts / (lowerParts + upperParts);
    slack = Math.max(SLACK * target, (double) graph.totalWeight() / graph.size() / 2);
    isUpper = new boolean[graph.size()];
    Arrays.fill(isUpper, true);
    counts[1] = graph.size();
    gain = new long[graph.size()];
    Arrays.setAll(gain, vertex -> -(long) edges.absoluteSum(vertex));
    for (int i = 0;
        i < order.length
            && (counts[0] < lowerParts || (lowerWeight < target && counts[1] > upperParts));
        i++) {
      flip(order[i]);
    }
    boolean hasImproved = true;
    while (hasImproved) {
      hasImproved = pass();
    }
  }

  int[] side(boolean upper) {
    return IntStream.range(0, isUpper.length).filter(vertex -> isUpper[vertex] == upper).toArray();
  }

  boolean isBetterThan(TwoWayCut other) {
    return isBetterThan(other.excess(), other.cut);
  }

  private boolean isBetterThan(double excess, long otherCut) {
    return excess() < excess || (excess() == excess && cut < otherCut);
  }

  private double excess() {
    return Math.max(0, Math.abs((double) lowerWeight - target) - slack);
  }

  private boolean pass() {
    List<LongHeapPriorityQueue> queues =
        List.of(new LongHeapPriorityQueue(), new LongHeapPriorityQueue());
    BitSet moved = new BitSet();
    for (int vertex = 0; vertex < graph.size(); vertex++) {
      if (gain[vertex] > -(long) edges.absoluteSum(vertex) || excess() > 0) {
        queues.get(sideOf(vertex)).enqueue(entry(vertex));
      }
    }
    IntArrayList sinceBest = new IntArrayList();
    double bestExcess = excess();
    long bestCut = cut;
    boolean hasImproved = false;
    while (sinceBest.size() < FRUITLESS_MOVES) {
      int heavier = lowerWeight > target ? 0 : 1;
      int vertex = counts[heavier] > parts[heavier] ? next(queues.get(heavier), moved) : -1;
      if (vertex < 0) {
        break;
      }
      flip(vertex);
      moved.set(vertex);
      sinceBest.add(vertex);
      for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
        queues.get(sideOf(edges.column()[k])).enqueue(entry(edges.column()[k]));
      }
      if (isBetterThan(bestExcess, bestCut)) {
        bestExcess = excess();
        bestCut = cut;
        hasImproved = true;
        sinceBest.clear();
      }
    }
    sinceBest.forEach(this::flip);
    return hasImproved;
  }

  /** Entries are not removed when a gain changes, but passed over here. */
  private int next(LongHeapPriorityQueue queue, BitSet moved) {
    while (!queue.isEmpty()) {
      long entry = queue.dequeueLong();
      int vertex = Math.floorMod(entry, graph.size());
      if (!moved.get(vertex) && entry == entry(vertex)) {
        return vertex;
      }
    }
    return -1;
  }

  private long entry(int vertex) {
    return -gain[vertex] * graph.size() + vertex;
  }

  private int sideOf(int vertex) {
    return isUpper[vertex] ? 1 : 0;
  }

  private void flip(int vertex) {
    counts[sideOf(vertex)]--;
    isUpper[vertex] = !isUpper[vertex];
    counts[sideOf(vertex)]++;
    lowerWeight += isUpper[vertex] ? -graph.weights()[vertex] : graph.weights()[vertex];
    cut -= gain[vertex];
    gain[vertex] = -gain[vertex];
    for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
      int other = edges.column()[k];
      gain[other] += (isUpper[other] == isUpper[vertex] ? -2 : 2) * (long) edges.value()[k];
    }
  }
}
