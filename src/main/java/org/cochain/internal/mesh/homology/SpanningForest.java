package org.cochain.internal.mesh.homology;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.sparse.Csr;

/** A tree of edges through each connected part of a skeleton. */
public final class SpanningForest {
  private static final int UNSEEN = -2;
  private static final int ROOT = -1;

  private final Skeleton skeleton;

  /** For each vertex, the edge towards its root. */
  private final int[] parentEdge;

  /** The order of the search. Short paths to the root let elimination get much further. */
  public enum Order {
    BREADTH_FIRST,
    DEPTH_FIRST
  }

  /** Collective. */
  public SpanningForest(Skeleton skeleton, Order order) {
    this.skeleton = skeleton;
    Csr stars = skeleton.gradient().transpose().local();
    parentEdge = new int[skeleton.vertices()];
    Arrays.fill(parentEdge, UNSEEN);
    int[] next = stars.start().clone();
    IntArrayFIFOQueue open = new IntArrayFIFOQueue();
    for (int root = 0; root < parentEdge.length; root++) {
      if (parentEdge[root] == UNSEEN) {
        parentEdge[root] = ROOT;
        open.enqueue(root);
      }
      while (!open.isEmpty()) {
        int vertex = open.firstInt();
        if (next[vertex] == stars.start()[vertex + 1]) {
          open.dequeueInt();
        } else {
          int k = next[vertex]++;
          int edge = stars.column()[k];
          reach(skeleton.end(edge, (long) -stars.value()[k]), edge, open, order);
        }
      }
    }
  }

  private void reach(int vertex, int edge, IntArrayFIFOQueue open, Order order) {
    if (parentEdge[vertex] == UNSEEN) {
      parentEdge[vertex] = edge;
      if (order == Order.DEPTH_FIRST) {
        open.enqueueFirst(vertex);
      } else {
        open.enqueue(vertex);
      }
    }
  }

  public Skeleton skeleton() {
    return skeleton;
  }

  int trees() {
    return (int) IntStream.of(parentEdge).filter(edge -> edge == ROOT).count();
  }

  IntStream edges() {
    return IntStream.of(parentEdge).filter(edge -> edge >= 0);
  }

  /** The cycle that an edge closes in its tree. */
  public IntegerSum cycleOf(int edge) {
    Int2LongMap terms = new Int2LongOpenHashMap();
    terms.put(edge, 1);
    for (long side = -1; side <= 1; side += 2) {
      for (int vertex = skeleton.end(edge, side); parentEdge[vertex] >= 0; ) {
        int step = parentEdge[vertex];
        long direction = skeleton.end(step, -1) == vertex ? 1 : -1;
        terms.mergeLong(step, side * direction, Long::sum);
        vertex = skeleton.end(step, direction);
      }
    }
    return IntegerSum.of(terms);
  }
}
