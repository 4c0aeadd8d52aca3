package org.cochain.internal.comm;

/**
 * A nonblocking exchange between fixed neighbours that reuses its buffers. Ranks start their
 * exchanges in the same order, and finish each before they start it again. A rank waits for its
 * neighbours only.
 */
public interface NeighbourExchange {
  /** Sends {@code outgoing}, which the caller may overwrite as soon as this returns. */
  void start(double[] outgoing);

  /** Waits for the neighbours' values and puts them in {@code incoming}. */
  void finish(double[] incoming);
}
