package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.linalg.sparse.Csr;

/**
 * Shortens the borders between parts, after Jet (Gilbert, Madduri, Boman and Rajamanickam, SIAM J.
 * Sci. Comput. 46, 2024). Steps that move many vertices at once, heedless of balance, take turns
 * with steps that restore it, and the best balanced state is kept.
 */
final class BorderRefinement {
  private static final int FRUITLESS_STEPS = 12;
  private static final double WORTHWHILE = 0.998;

  /** A vertex may propose to move at a loss of up to this share of its ties to its own part. */
  private static final double DARING = 0.5;

  private static final int LOSS_BITS = 8;
  private static final int HASH_BITS = 16;
  private static final int NONE = -1;

  private final Graph graph;
  private final Csr edges;
  private final Assignment assignment;
  private final long limit;

  /** What each vertex proposes in the present step, and what it expects to gain. */
  private final double[] destination;

  private final double[] gain;
  private final BitSet justMoved = new BitSet();
  private int step;

  /** Less overweight is better, then fewer empty parts, then a smaller cut. */
  private record Score(long overweight, long emptyParts, long cut) {
    boolean beats(Score other, double margin) {
      if (overweight != other.overweight) {
        return overweight < other.overweight;
      }
      return emptyParts != other.emptyParts
          ? emptyParts < other.emptyParts
          : (double) cut < margin * (double) other.cut;
    }
  }

  private BorderRefinement(Graph graph, int[] parts, int partCount, long limit) {
    this.graph = graph;
    this.limit = limit;
    edges = graph.edges().local();
    assignment = new Assignment(graph, parts, partCount);
    destination = new double[graph.halo().size()];
    Arrays.fill(destination, NONE);
    gain = new double[destination.length];
  }

  /** Collective. A better partition, in which no part weighs more than the limit if that can be. */
  static int[] improve(Graph graph, int[] parts, int partCount, long limit) {
    BorderRefinement refinement = new BorderRefinement(graph, parts, partCount, limit);
    int[] best = parts;
    Score bestScore = refinement.score();
    Score score = bestScore;
    boolean isStuck = false;
    for (int fruitless = 0; fruitless < FRUITLESS_STEPS; fruitless++, refinement.step++) {
      if (score.overweight > 0) {
        refinement.rebalance(isStuck);
      } else {
        refinement.shorten();
      }
      long before = score.overweight;
      score = refinement.score();
      isStuck = before > 0 && score.overweight >= before;
      fruitless = score.beats(bestScore, WORTHWHILE) ? -1 : fruitless;
      if (score.beats(bestScore, 1)) {
        bestScore = score;
        best = refinement.assignment.toArray();
      }
    }
    return best;
  }

  private Score score() {
    long[] weights = assignment.partWeights();
    return new Score(
        Arrays.stream(weights).map(weight -> Math.max(0, weight - limit)).sum(),
        Arrays.stream(weights).filter(weight -> weight == 0).count(),
        assignment.cut());
  }

  private void shorten() {
    IntArrayList proposers = new IntArrayList();
    for (int vertex : assignment.border()) {
      if (!justMoved.get(vertex)) {
        int target = assignment.strongestOther(vertex, part -> true);
        double own = assignment.tiesTo(vertex, assignment.partOf(vertex));
        gain[vertex] = assignment.tiesTo(vertex, target) - own;
        if (gain[vertex] >= -DARING * own) {
          destination[vertex] = target;
          // Whole gains, so this orders equal ones and no others.
          gain[vertex] += IndexHash.uniform(step, graph.halo().globalOf(vertex)) / 2;
          proposers.add(vertex);
        }
      }
    }
    graph.halo().update(destination);
    graph.halo().update(gain);
    int[] movers = proposers.intStream().filter(this::gainsAfterBolderNeighbours).toArray();
    assignment.move(movers, vertex -> (int) destination[vertex]);
    proposers.forEach((int vertex) -> destination[vertex] = NONE);
    justMoved.clear();
    Arrays.stream(movers).forEach(justMoved::set);
  }

  private boolean gainsAfterBolderNeighbours(int vertex) {
    double sum = 0;
    for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
      int other = edges.column()[k];
      int part =
          destination[other] != NONE && gain[other] > gain[vertex]
              ? (int) destination[other]
              : assignment.partOf(other);
      sum +=
          part == (int) destination[vertex]
              ? edges.value()[k]
              : part == assignment.partOf(vertex) ? -edges.value()[k] : 0;
    }
    return sum >= 0;
  }

  /**
   * Heavy parts offer their excess at the least loss, and others take as much as they have room
   * for. If that has stopped helping, any vertex may go to any part with room.
   */
  private void rebalance(boolean isStuck) {
    long[] weights = assignment.partWeights();
    int[] roomy =
        IntStream.range(0, weights.length).filter(part -> weights[part] < limit).toArray();
    IntArrayList offers = new IntArrayList();
    for (int vertex : isStuck ? IntStream.range(0, graph.size()).toArray() : assignment.border()) {
      long weight = graph.weights()[vertex];
      if (weights[assignment.partOf(vertex)] > limit && weight > 0 && roomy.length > 0) {
        int target = assignment.strongestOther(vertex, part -> weights[part] + weight <= limit);
        int anywhere =
            roomy[(int) (IndexHash.uniform(-step, graph.halo().globalOf(vertex)) * roomy.length)];
        target = target < 0 && isStuck && weights[anywhere] + weight <= limit ? anywhere : target;
        if (target >= 0) {
          destination[vertex] = target;
          gain[vertex] =
              assignment.tiesTo(vertex, target)
                  - assignment.tiesTo(vertex, assignment.partOf(vertex));
          offers.add(vertex);
        }
      }
    }
    int[] offered =
        cheapest(
            offers.toIntArray(),
            assignment::partOf,
            Arrays.stream(weights).map(weight -> weight - limit - 1).toArray(),
            1);
    int[] taken =
        cheapest(
            offered,
            vertex -> (int) destination[vertex],
            Arrays.stream(weights).map(weight -> limit - weight).toArray(),
            0);
    assignment.move(taken, vertex -> (int) destination[vertex]);
    offers.forEach((int vertex) -> destination[vertex] = NONE);
  }

  /**
   * In each set, the vertices whose moves lose least, up to the set's allowance of weight and then
   * so many keys of loss further.
   */
  private int[] cheapest(int[] vertices, IntUnaryOperator setOf, long[] allowances, int beyond) {
    int[] sets = Arrays.stream(vertices).map(setOf).toArray();
    long[] keys = Arrays.stream(vertices).mapToLong(this::lossKey).toArray();
    long[] weights = Arrays.stream(vertices).mapToLong(vertex -> graph.weights()[vertex]).toArray();
    long[] cuts =
        Quantiles.of(graph.communicator(), sets, keys, LOSS_BITS + HASH_BITS, weights, allowances);
    return IntStream.range(0, vertices.length)
        .filter(i -> keys[i] < cuts[sets[i]] + beyond)
        .map(i -> vertices[i])
        .toArray();
  }

  /** The loss on a logarithmic scale, with ties broken at random. */
  private long lossKey(int vertex) {
    double loss = -Math.signum(gain[vertex]) * 8 * StrictMath.log1p(Math.abs(gain[vertex]));
    long level =
        Math.max(0, Math.min((1 << LOSS_BITS) - 1, (1 << (LOSS_BITS - 1)) + Math.round(loss)));
    return level << HASH_BITS
        | (long) (IndexHash.uniform(step, graph.halo().globalOf(vertex)) * (1 << HASH_BITS));
  }
}
