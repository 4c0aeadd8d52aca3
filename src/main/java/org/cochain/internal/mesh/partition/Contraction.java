package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * A graph of about half the size, in which neighbours have been joined in pairs. Each vertex
 * proposes to its best free neighbour, and proposals that meet become pairs.
 *
 * @param groups selects, for each fine vertex, the coarse one that holds it
 */
record Contraction(Graph coarse, IndexScatter groups) {
  private static final int ROUNDS = 4;
  private static final int NONE = -1;

  /** Collective. No pair weighs more than {@code heaviest}. */
  static Contraction of(Graph fine, long heaviest) {
    Halo halo = fine.halo();
    int[] partner = match(fine, heaviest);
    IntPredicate leads =
        vertex -> partner[vertex] == NONE || halo.globalOf(vertex) < halo.globalOf(partner[vertex]);
    int[] leaders = IntStream.range(0, fine.size()).filter(leads).toArray();
    Layout layout = Layout.ofLocalSize(fine.communicator(), leaders.length);
    double[] number = new double[halo.size()];
    for (int i = 0; i < leaders.length; i++) {
      number[leaders[i]] = (double) (layout.first() + i);
    }
    halo.update(number);
    long[] group = new long[fine.size()];
    Arrays.setAll(group, vertex -> (long) number[leads.test(vertex) ? vertex : partner[vertex]]);

    double[] weights = halo.extend(Arrays.stream(fine.weights()).asDoubleStream().toArray());
    double[] centres = new double[3 * leaders.length];
    for (int axis = 0; axis < 3; axis++) {
      double[] x = new double[halo.size()];
      for (int vertex = 0; vertex < fine.size(); vertex++) {
        x[vertex] = fine.centres()[3 * vertex + axis];
      }
      halo.update(x);
      for (int i = 0; i < leaders.length; i++) {
        centres[3 * i + axis] =
            (x[leaders[i]] + x[partner[leaders[i]] == NONE ? leaders[i] : partner[leaders[i]]]) / 2;
      }
    }
    long[] coarseWeights =
        Arrays.stream(leaders)
            .mapToLong(
                vertex ->
                    (long)
                        (weights[vertex]
                            + (partner[vertex] == NONE ? 0 : weights[partner[vertex]])))
            .toArray();
    return new Contraction(
        new Graph(contract(fine, group, layout), coarseWeights, centres),
        new IndexScatter(layout, group));
  }

  private static SparseMatrix contract(Graph fine, long[] group, Layout layout) {
    double[] groupOf = fine.halo().extend(Arrays.stream(group).asDoubleStream().toArray());
    Csr rows = fine.edges().local();
    MatrixBuilder edges = new MatrixBuilder(layout, layout, rows.entries());
    for (int vertex = 0; vertex < group.length; vertex++) {
      for (int k = rows.start()[vertex]; k < rows.start()[vertex + 1]; k++) {
        long other = (long) groupOf[rows.column()[k]];
        if (other != group[vertex]) {
          edges.add(group[vertex], other, rows.value()[k]);
        }
      }
    }
    return edges.build();
  }

  /** Each owned vertex's partner by its local number, or none. */
  private static int[] match(Graph graph, long heaviest) {
    Halo halo = graph.halo();
    // A vertex that is taken counts as too heavy.
    double[] weights = halo.extend(Arrays.stream(graph.weights()).asDoubleStream().toArray());
    double[] proposals = new double[halo.size()];
    int[] partner = new int[graph.size()];
    int[] free = IntStream.range(0, graph.size()).toArray();
    for (int round = 0; round < ROUNDS; round++) {
      for (int vertex : free) {
        partner[vertex] = favourite(graph, vertex, weights, heaviest);
        proposals[vertex] =
            partner[vertex] == NONE ? NONE : (double) halo.globalOf(partner[vertex]);
      }
      halo.update(proposals);
      for (int vertex : free) {
        if (partner[vertex] != NONE && (long) proposals[partner[vertex]] == halo.globalOf(vertex)) {
          weights[vertex] = Double.POSITIVE_INFINITY;
        } else {
          partner[vertex] = NONE;
        }
      }
      halo.update(weights);
      free = Arrays.stream(free).filter(vertex -> partner[vertex] == NONE).toArray();
    }
    return partner;
  }

  /** Heavy edges between light vertices give round groups (Holtgrewe, Sanders and Schulz, 2010). */
  private static int favourite(Graph graph, int vertex, double[] weights, long heaviest) {
    Csr rows = graph.edges().local();
    long own = graph.halo().globalOf(vertex);
    int best = NONE;
    double bestRating = 0;
    for (int k = rows.start()[vertex]; k < rows.start()[vertex + 1]; k++) {
      int other = rows.column()[k];
      if (weights[vertex] + weights[other] <= (double) heaviest) {
        long theirs = graph.halo().globalOf(other);
        // The same from both ends, so that the best edge of a neighbourhood is always matched.
        double tieBreak =
            1
                + 1e-3
                    * IndexHash.uniform(
                        0, HashCommon.mix(Math.min(own, theirs)) + Math.max(own, theirs));
        double rating = tieBreak * rows.value()[k] * rows.value()[k] / Math.max(1, weights[other]);
        if (rating > bestRating) {
          bestRating = rating;
          best = other;
        }
      }
    }
    return best;
  }
}
