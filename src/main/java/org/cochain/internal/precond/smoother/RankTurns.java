package org.cochain.internal.precond.smoother;

import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.IndexHash;
import org.cochain.internal.linalg.Selection;

/** Gives the ranks turns, such that no two that touch the same unknown have the same one. */
final class RankTurns {
  private static final long SEED = 13;
  private static final long HAS_THE_TURN = Long.MAX_VALUE;
  private static final long WAITS = -1;

  private RankTurns() {}

  /**
   * Collective. This rank's turn, from 0, given the unknowns that it shares with others. Each turn
   * goes to a maximal independent set, as in Luby, SIAM J. Comput. 15, 1986.
   */
  static int of(Selection shared) {
    Communicator communicator = shared.layout().communicator();
    long priority =
        (long) (0x1p30 * IndexHash.uniform(SEED, communicator.rank())) << 32 | communicator.rank();
    int own = -1;
    for (int turn = 0; communicator.any(own < 0); turn++) {
      long state = own < 0 ? priority : WAITS;
      while (communicator.any(state == priority)) {
        long told = state;
        long highest =
            LongStream.of(shared.combine(place -> told, Reduction.MAX)).max().orElse(told);
        if (state == priority) {
          state = highest == priority ? HAS_THE_TURN : highest == HAS_THE_TURN ? WAITS : state;
        }
      }
      own = state == HAS_THE_TURN ? turn : own;
    }
    return own;
  }
}
