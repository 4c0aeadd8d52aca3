package org.cochain.internal.precond.smoother;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/** Gives the ranks turns, such that no two that touch the same unknown have the same one. */
public final class RankTurns {
  private static final long SEED = 13;
  private static final long HAS_THE_TURN = Long.MAX_VALUE;
  private static final long WAITS = -1;

  private RankTurns() {}

  /**
   * Collective. This rank's rows in each phase of a sweep that reads and writes their columns in
   * some matrices with the same rows.
   */
  public static int[][] ofRows(List<SparseMatrix> matrices) {
    List<Uses> uses =
        matrices.stream()
            .map(matrix -> Uses.of(matrix, IntStream.range(0, matrix.local().rows())))
            .toList();
    return phases(
        matrices.get(0).local().rows(),
        row ->
            IntStream.range(0, uses.size())
                .anyMatch(i -> uses.get(i).isShared(matrices.get(i).local(), row)),
        uses);
  }

  /** For each local column of a matrix, the number of ranks that use it, and those shared here. */
  record Uses(double[] ranks, IndexScatter shared) {
    /** Collective. Takes the rows that this rank uses. */
    static Uses of(SparseMatrix matrix, IntStream rows) {
      Halo halo = matrix.columns();
      Csr entries = matrix.local();
      double[] isUsed = new double[halo.size()];
      rows.forEach(
          row -> {
            for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
              isUsed[entries.column()[k]] = 1;
            }
          });
      double[] ranks = isUsed.clone();
      halo.total(ranks);
      long[] shared =
          IntStream.range(0, ranks.length)
              .filter(i -> isUsed[i] > 0 && ranks[i] > 1)
              .mapToLong(halo::globalOf)
              .toArray();
      return new Uses(ranks, new IndexScatter(halo.layout(), shared));
    }

    private boolean isShared(Csr entries, int row) {
      for (int k = entries.start()[row]; k < entries.start()[row + 1]; k++) {
        if (ranks[entries.column()[k]] > 1) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * Collective. The tasks that affect no other rank come first, and the rest in this rank's turn.
   */
  static int[][] phases(int tasks, IntPredicate affectsOthers, List<Uses> uses) {
    Communicator communicator = uses.get(0).shared.layout().communicator();
    int turn = turn(communicator, uses);
    int[][] phases = new int[(int) communicator.allReduce(turn, Reduction.MAX) + 2][0];
    phases[0] = IntStream.range(0, tasks).filter(affectsOthers.negate()).toArray();
    phases[turn + 1] = IntStream.range(0, tasks).filter(affectsOthers).toArray();
    return phases;
  }

  /** Each turn goes to a maximal independent set, as in Luby, SIAM J. Comput. 15, 1986. */
  private static int turn(Communicator communicator, List<Uses> uses) {
    long priority =
        (long) (0x1p30 * IndexHash.uniform(SEED, communicator.rank())) << 32 | communicator.rank();
    int own = -1;
    for (int turn = 0; communicator.any(own < 0); turn++) {
      long state = own < 0 ? priority : WAITS;
      while (communicator.any(state == priority)) {
        long told = state;
        long highest = told;
        for (Uses use : uses) {
          highest =
              LongStream.of(use.shared.combine(place -> told, Reduction.MAX))
                  .reduce(highest, Math::max);
        }
        if (state == priority) {
          state = highest == priority ? HAS_THE_TURN : highest == HAS_THE_TURN ? WAITS : state;
        }
      }
      own = state == HAS_THE_TURN ? turn : own;
    }
    return own;
  }
}
