package org.cochain.internal.solve.adapt;

import org.cochain.internal.comm.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * When the loop ends, and how fast it refines.
 *
 * @param tolerance the estimate that suffices, or 0 for none
 * @param unknowns it ends on the first mesh with so many; without it or a tolerance, at a default
 *     size
 * @param steps the most refinements
 * @param bulk the share of the squared estimate that the marked cells hold, or null for the default
 */
public record Goal(double tolerance, @Nullable Long unknowns, int steps, @Nullable Double bulk) {
  public static final Goal DEFAULT = new Goal(0, null, 200, null);

  private static final long DEFAULT_UNKNOWNS = 100_000;

  public Goal {
    if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
      throw new BadInputException(
          "the tolerance on the estimate must be finite and not negative, but is %s", tolerance);
    }
    if (unknowns != null && unknowns < 1) {
      throw new BadInputException("the number of unknowns must be positive, but is %d", unknowns);
    }
    if (steps < 0) {
      throw new BadInputException("the limit on the steps must not be negative, but is %d", steps);
    }
    if (bulk != null && !(bulk > 0 && bulk <= 1)) {
      throw new BadInputException("theta must be above 0 and at most 1, but is %s", bulk);
    }
  }

  /**
   * A large share makes few steps, whose cost is then a small multiple of the last. But a higher
   * order needs a corner bisected many times for each doubling of the mesh.
   */
  double bulkAt(int order) {
    return bulk != null ? bulk : order == 1 ? 0.8 : 0.5;
  }

  long size() {
    return unknowns != null ? unknowns : tolerance > 0 ? Long.MAX_VALUE : DEFAULT_UNKNOWNS;
  }
}
