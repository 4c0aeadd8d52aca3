package org.cochain.internal.precond.amg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.IndexHash;
import org.cochain.internal.linalg.SparseMatrix;

/**
 * Parallel modified independent set coarsening (De Sterck, Yang and Heys, SIAM J. Matrix Anal.
 * Appl. 27, 2006). In each round an undecided point becomes coarse if it outranks its undecided
 * neighbours, and the points that depend on it become fine. Ties are broken by a hash of the global
 * index, so the choice is the same on any number of ranks.
 */
final class Pmis {
  // A state is the priority, at least 1, of an undecided point, or one of these.
  private static final double FINE = 0;
  private static final double COARSE = -1;

  private final Csr strong;
  private final Halo halo;
  private final double[] state;
  private final double[] defeats;
  private final int[] undecided;
  private int undecidedCount;

  private Pmis(SparseMatrix graph) {
    strong = graph.local();
    halo = graph.columns();
    state = new double[halo.size()];
    defeats = new double[halo.size()];
    undecided = new int[strong.rows()];
  }

  /** Collective. A point without strong couplings needs no coarse point, and is fine. */
  static CoarsePoints once(SparseMatrix strong) {
    return new Pmis(strong).select(FINE);
  }

  /** Collective. Coarsens the coarse points again, joined by paths of up to two couplings. */
  static CoarsePoints twice(SparseMatrix strong) {
    CoarsePoints first = once(strong);
    SparseMatrix injection = first.injection(first.layout());
    SparseMatrix paths =
        injection.transpose().times(strong).times(oneStepOrNone(strong, injection));
    SparseMatrix graph = paths.mapAndDropZeros((row, column, value) -> row == column ? 0 : 1);
    // One with no other in reach has to stay: fine points depend on it.
    return first.narrowedTo(new Pmis(graph).select(COARSE));
  }

  /** For each point, the coarse point that it is, or else those that it depends on. */
  private static SparseMatrix oneStepOrNone(SparseMatrix strong, SparseMatrix injection) {
    return Interpolation.extendByOneStep(strong, injection, Integer.MAX_VALUE);
  }

  private CoarsePoints select(double stateIfIsolated) {
    rankByInfluence(stateIfIsolated);
    while (halo.layout().communicator().any(undecidedCount > 0)) {
      halo.update(state);
      promoteWinners();
      halo.update(state);
      demoteDependants();
    }
    return new CoarsePoints(
        halo.layout(), IntStream.range(0, strong.rows()).filter(i -> state[i] == COARSE).toArray());
  }

  private void rankByInfluence(double stateIfIsolated) {
    for (int k = 0; k < strong.entries(); k++) {
      state[strong.column()[k]]++;
    }
    halo.accumulate(state);
    for (int i = 0; i < strong.rows(); i++) {
      if (state[i] > 0) {
        state[i] += IndexHash.uniform(0, halo.globalOf(i));
        undecided[undecidedCount++] = i;
      } else if (strong.length(i) == 0) {
        state[i] = stateIfIsolated;
      }
    }
  }

  private void promoteWinners() {
    Arrays.fill(defeats, 0);
    for (int n = 0; n < undecidedCount; n++) {
      compareWithNeighbours(undecided[n]);
    }
    halo.accumulate(defeats);
    for (int n = 0; n < undecidedCount; n++) {
      if (defeats[undecided[n]] == 0) {
        state[undecided[n]] = COARSE;
      }
    }
  }

  /** Marks the loser at either end, which saves transposing the graph. A tie defeats neither. */
  private void compareWithNeighbours(int i) {
    for (int k = strong.start()[i]; k < strong.start()[i + 1]; k++) {
      int j = strong.column()[k];
      if (state[j] > state[i]) {
        defeats[i] = 1;
      } else if (state[j] < state[i]) {
        defeats[j] = 1;
      }
    }
  }

  private void demoteDependants() {
    int remaining = 0;
    for (int n = 0; n < undecidedCount; n++) {
      int i = undecided[n];
      if (state[i] != COARSE) {
        if (dependsOnCoarse(i)) {
          state[i] = FINE;
        } else {
          undecided[remaining++] = i;
        }
      }
    }
    undecidedCount = remaining;
  }

  private boolean dependsOnCoarse(int i) {
    for (int k = strong.start()[i]; k < strong.start()[i + 1]; k++) {
      if (state[strong.column()[k]] == COARSE) {
        return true;
      }
    }
    return false;
  }
}
