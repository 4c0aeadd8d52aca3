package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Nodes;
import org.jspecify.annotations.Nullable;

/**
 * The edges that have been cut during one bisection, with the labels of their midpoints. A rank
 * hears of every cut whose ends it may have.
 */
final class EdgeCuts {
  private static final int[] NO_RANKS = {};

  /** An edge as all ranks know it. */
  record Edge(long low, long high, long twist) {
    static Edge of(Nodes nodes, int a, int b) {
      return new Edge(
          Math.min(nodes.label(a), nodes.label(b)),
          Math.max(nodes.label(a), nodes.label(b)),
          nodes.twist(a, b));
    }

    /** A record's own hash would collide on the regular labels of a grid. */
    @Override
    public int hashCode() {
      return Long.hashCode(HashCommon.mix(HashCommon.mix(low) + high));
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Edge edge
          && low == edge.low
          && high == edge.high
          && twist == edge.twist;
    }
  }

  private final Communicator communicator;
  private final Map<Edge, Long> midpoints = new HashMap<>();

  /** For each label on a border, the ranks that may have its vertex, ascending. */
  private final Long2ObjectOpenHashMap<int[]> holders = new Long2ObjectOpenHashMap<>();

  private final LongOpenHashSet allEnds = new LongOpenHashSet();
  private long freeLabel;

  /** Collective. */
  EdgeCuts(DistributedMesh mesh) {
    communicator = mesh.communicator();
    freeLabel = mesh.piece().firstFreeLabel();
    Halo halo = mesh.entities(0).halo();
    long[] labels = new long[halo.size()];
    mesh.entities(0)
        .forEachLocal((vertex, cell, corner) -> labels[vertex] = mesh.piece().label(cell, corner));
    Outbox toOwners = new Outbox();
    for (int ghost = halo.layout().localSize(); ghost < labels.length; ghost++) {
      toOwners.to(halo.ownerOf(ghost)).put(labels[ghost]);
    }
    communicator
        .exchange(toOwners)
        .forEachRecord(
            in -> {
              long label = in.nextLong();
              int[] known = holders.getOrDefault(label, new int[] {communicator.rank()});
              holders.put(
                  label,
                  IntStream.concat(IntStream.of(known), IntStream.of(in.source())).toArray());
            });
    halo.sendToGhosts((vertex, out) -> out.put(labels[vertex]).putInts(holders.get(labels[vertex])))
        .forEachRecord(in -> holders.put(in.nextLong(), in.nextInts()));
  }

  boolean isCut(Edge edge) {
    return midpoints.containsKey(edge);
  }

  /** The ends of all cuts heard of. */
  LongOpenHashSet ends() {
    return allEnds;
  }

  long midpoint(Edge edge) {
    return Objects.requireNonNull(midpoints.get(edge));
  }

  /** Collective. Cuts edges that are whole so far. Returns the ends of all cuts newly heard of. */
  LongOpenHashSet cut(List<Edge> edges) {
    Keys keys = new Keys();
    edges.forEach(edge -> keys.add(edge.low, edge.high, edge.twist));
    IndexScatter byKey = KeyNumbering.of(communicator, keys);
    LongOpenHashSet ends = new LongOpenHashSet();
    Outbox news = new Outbox();
    for (int i = 0; i < edges.size(); i++) {
      Edge edge = edges.get(i);
      long label = freeLabel + byKey.indices()[i];
      int[] ranks = holdersOfBoth(edge);
      note(edge, label, ranks, ends);
      for (int rank : ranks) {
        if (rank != communicator.rank()) {
          news.to(rank).put(edge.low).put(edge.high).put(edge.twist).put(label).putInts(ranks);
        }
      }
    }
    freeLabel += byKey.layout().globalSize();
    communicator
        .exchange(news)
        .forEachRecord(
            in ->
                note(
                    new Edge(in.nextLong(), in.nextLong(), in.nextLong()),
                    in.nextLong(),
                    in.nextInts(),
                    ends));
    allEnds.addAll(ends);
    return ends;
  }

  private void note(Edge edge, long label, int[] ranks, LongOpenHashSet ends) {
    midpoints.put(edge, label);
    if (ranks.length > 1) {
      holders.put(label, ranks);
    }
    ends.add(edge.low);
    ends.add(edge.high);
  }

  private int[] holdersOfBoth(Edge edge) {
    int[] low = holders.getOrDefault(edge.low, NO_RANKS);
    int[] high = holders.getOrDefault(edge.high, NO_RANKS);
    return low.length == 0
        ? low
        : IntStream.of(low).filter(rank -> Arrays.binarySearch(high, rank) >= 0).toArray();
  }
}
