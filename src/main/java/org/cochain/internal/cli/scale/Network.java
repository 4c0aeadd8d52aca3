package org.cochain.internal.cli.scale;

import org.cochain.internal.comm.BadInputException;

/**
 * The model of a network for projections.
 *
 * @param latency the seconds of a message
 * @param bandwidth the bytes that a rank sends in a second
 */
public record Network(double latency, double bandwidth) {
  /** InfiniBand, with a node's link shared among its ranks. */
  public static final Network DEFAULT = new Network(2e-6, 1e9);

  public Network {
    if (!(latency >= 0 && bandwidth > 0 && Double.isFinite(latency + bandwidth))) {
      throw new BadInputException(
          "--latency and --bandwidth must be positive and finite, not %s and %s",
          latency, bandwidth);
    }
  }

  /** A rank's messages go one after another, and a reduction up and down a binary tree. */
  double seconds(Measurement.Traffic traffic, double ranks) {
    return latency * (traffic.messages() + 2 * traffic.reductions() * Math.log(ranks) / Math.log(2))
        + traffic.bytes() / bandwidth;
  }
}
