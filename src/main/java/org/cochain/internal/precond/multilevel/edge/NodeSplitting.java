package org.cochain.internal.precond.multilevel.edge;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * Splits nodes into coarse and fine so that all neighbours of a coarse node are fine (Shen and
 * others, Algorithm 4.2). As in the classical splitting, the node with most fine neighbours becomes
 * coarse next, so that a regular mesh gets a regular pattern. All nodes that are mostly enclosed do
 * so at once.
 */
final class NodeSplitting {
  private static final double UNDECIDED = 0;
  private static final double FINE = 1;
  private static final double COARSE = 2;

  /** A share of fine neighbours that a straight front never gives, so no second pattern starts. */
  private static final double ENCLOSED = 0.6;

  private static final double TIE_BREAK = 1e-6;

  private final Csr graph;
  private final Halo halo;
  private final double[] state;

  private NodeSplitting(SparseMatrix couplings, boolean[] isGiven) {
    graph = couplings.local();
    halo = couplings.columns();
    state = new double[halo.size()];
    for (int node = 0; node < isGiven.length; node++) {
      state[node] = isGiven[node] ? COARSE : graph.length(node) == 0 ? FINE : UNDECIDED;
    }
  }

  /** Collective. Whether each of this rank's nodes is coarse; the given ones are. */
  static boolean[] of(SparseMatrix couplings, boolean[] isGiven) {
    NodeSplitting splitting = new NodeSplitting(couplings, isGiven);
    int[] open = splitting.settle(IntStream.range(0, isGiven.length).toArray());
    while (couplings.range().communicator().any(open.length > 0)) {
      splitting.elect(open);
      open = splitting.settle(open);
    }
    boolean[] isCoarse = new boolean[isGiven.length];
    for (int node = 0; node < isCoarse.length; node++) {
      isCoarse[node] = splitting.state[node] == COARSE;
    }
    return isCoarse;
  }

  /** Makes the neighbours of coarse nodes fine, and returns the nodes that stay undecided. */
  private int[] settle(int[] nodes) {
    halo.update(state);
    for (int node : nodes) {
      if (state[node] == UNDECIDED && highestAround(node, state) == COARSE) {
        state[node] = FINE;
      }
    }
    halo.update(state);
    return IntStream.of(nodes).filter(node -> state[node] == UNDECIDED).toArray();
  }

  private void elect(int[] open) {
    double[] enclosure = IntStream.of(open).mapToDouble(this::enclosure).toArray();
    double best =
        halo.layout()
            .communicator()
            .allReduce(DoubleStream.of(enclosure).max().orElse(0), Reduction.MAX);
    double[] bid = new double[state.length];
    for (int i = 0; i < open.length; i++) {
      if (enclosure[i] >= Math.min(best, ENCLOSED)) {
        bid[open[i]] = enclosure[i] + TIE_BREAK * IndexHash.uniform(0, halo.globalOf(open[i]));
      }
    }
    halo.update(bid);
    for (int node : open) {
      if (bid[node] > 0 && bid[node] >= highestAround(node, bid)) {
        state[node] = COARSE;
      }
    }
  }

  /** The share of fine neighbours. One more is counted, so that a start is made at a corner. */
  private double enclosure(int node) {
    double fine = 1;
    for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
      fine += state[graph.column()[k]] == FINE ? 1 : 0;
    }
    return fine / graph.length(node);
  }

  private double highestAround(int node, double[] values) {
    double highest = 0;
    for (int k = graph.start()[node]; k < graph.start()[node + 1]; k++) {
      highest = Math.max(highest, values[graph.column()[k]]);
    }
    return highest;
  }
}
