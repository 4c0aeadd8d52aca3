package org.cochain.internal.mesh.partition;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.function.BiFunction;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Owners;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.MortonOrder;

/**
 * Contracts the graph of the cells until it is small, partitions that, and refines the borders on
 * the way back (Karypis and Kumar, SIAM J. Sci. Comput. 20, 1998). Cells are first lined up along a
 * curve, and all ties are broken by their places there, so any ranks find the same parts.
 *
 * @param coarsestSize the number of vertices at which contraction stops
 * @param coarsestMethod takes the coarsest graph and the number of parts
 */
record MultilevelPartitioner(
    long coarsestSize, BiFunction<SmallGraph, Integer, int[]> coarsestMethod) {
  /** Just short of the 3% that is promised, so that no rounding can show more. */
  private static final double IMBALANCE = 0.029;

  /** Contraction ends when a step leaves more than this share of the vertices. */
  private static final double STALLED = 0.9;

  /** Collective. */
  int[] partition(MeshPiece piece, long[] weights, int parts) {
    Communicator communicator = piece.communicator();
    long[] curve = MortonOrder.ofCells(piece);
    Keys keys = new Keys();
    for (int cell = 0; cell < curve.length; cell++) {
      keys.add(
          curve[cell],
          Arrays.stream(piece.key(cell, piece.info().dimension(), 0))
              .reduce(0, (hash, word) -> HashCommon.mix(hash + word)));
    }
    IndexScatter places = KeyNumbering.of(communicator, keys);
    Owners even =
        Layout.even(communicator, places.layout().globalSize())
            .ownersOf(Arrays.stream(places.indices()));
    Migration lined =
        Migration.of(
            piece, Arrays.stream(places.indices()).mapToInt(even::of).toArray(), places.indices());
    Graph graph = Graph.dualOf(lined.piece(), lined.origins().pull(cell -> weights[cell]));
    long total = communicator.sum(Arrays.stream(weights).sum());
    long limit =
        Math.max((long) ((1 + IMBALANCE) * (double) total / parts), (total + parts - 1) / parts);
    int[] part =
        BorderRefinement.improve(graph, fromCoarser(graph, parts, total, limit), parts, limit);
    return Arrays.stream(lined.origins().push(cell -> part[cell], Reduction.MAX))
        .mapToInt(Math::toIntExact)
        .toArray();
  }

  /** A partition that has been refined on all coarser graphs. */
  private int[] fromCoarser(Graph graph, int parts, long total, long limit) {
    Layout layout = graph.layout();
    if (layout.globalSize() > coarsestSize) {
      long heaviest = 2 + 2 * total / coarsestSize;
      Contraction contraction = Contraction.of(graph, heaviest);
      Graph coarse = contraction.coarse();
      long size = coarse.layout().globalSize();
      if ((double) size < STALLED * (double) layout.globalSize()) {
        // Large vertices cannot meet the limit without scattering; finer graphs make up for it.
        long coarseLimit = Math.max(limit, total / parts + total / size);
        int[] part =
            BorderRefinement.improve(
                coarse, fromCoarser(coarse, parts, total, limit), parts, coarseLimit);
        return Arrays.stream(contraction.groups().pull(vertex -> part[vertex]))
            .mapToInt(Math::toIntExact)
            .toArray();
      }
    }
    return graph.onFirstRank(small -> coarsestMethod.apply(small, parts));
  }
}
