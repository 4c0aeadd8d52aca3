package org.cochain.internal.comm;

/**
 * One direction of a {@link NeighbourExchange}: entries {@code start[i]} up to {@code start[i + 1]}
 * of its buffer go to, or come from, {@code ranks[i]}. No rank is listed twice.
 */
public record Neighbours(int[] ranks, int[] start) {
  public int count() {
    return ranks.length;
  }

  public int length(int neighbour) {
    return start[neighbour + 1] - start[neighbour];
  }

  public int totalLength() {
    return start[ranks.length];
  }
}
