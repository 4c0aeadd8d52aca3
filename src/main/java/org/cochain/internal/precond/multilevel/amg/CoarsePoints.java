package org.cochain.internal.precond.multilevel.amg;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * Chooses as coarse points a maximal independent set of the strong couplings, at distance 1 or, for
 * aggressive coarsening, at distance 2. Every coupled fine point then has a path of that length to
 * a coarse point.
 *
 * <p>As in HMIS (De Sterck, Yang and Heys, SIAM J. Matrix Anal. Appl. 27, 2006), a parallel and a
 * sequential rule share the work. Points at rank boundaries compete in rounds, by random priority
 * (Bell, Dalton and Olson, SIAM J. Sci. Comput. 34, 2012). The rest are taken in one greedy sweep,
 * which is many times cheaper and packs them more regularly.
 */
final class CoarsePoints {
  // A decided point has one of these two states. An undecided one has its priority, in between.
  private static final double FINE = 0;
  private static final double COARSE = 3;

  private final Csr strong;
  private final Halo halo;
  private final int distance;
  private final double[] state;

  /** What each ghost's owner found as its {@link #reach}. */
  private final double[] reported;

  private CoarsePoints(SparseMatrix graph, int distance) {
    this.distance = distance;
    strong = graph.local();
    halo = graph.columns();
    state = new double[halo.size()];
    reported = new double[halo.size()];
  }

  /**
   * Collective. This rank's coarse points, ascending. A point without strong couplings needs no
   * coarse point, and is fine.
   */
  static int[] select(SparseMatrix strong, int distance) {
    CoarsePoints coarsening = new CoarsePoints(strong, distance);
    coarsening.competeAt(strong.boundaryRows());
    return coarsening.sweep();
  }

  private void competeAt(int[] boundary) {
    for (int i : boundary) {
      state[i] = 1 + IndexHash.uniform(0, halo.globalOf(i));
    }
    boolean isUndecided = true;
    while (isUndecided) {
      halo.update(state);
      for (int i : boundary) {
        reported[i] = reach(i);
      }
      halo.update(reported);
      isUndecided = halo.layout().communicator().any(decide(boundary));
    }
  }

  /** Settles the points that can be, and says whether any was undecided before. */
  private boolean decide(int[] points) {
    boolean wasUndecided = false;
    for (int i : points) {
      if (state[i] != FINE && state[i] != COARSE) {
        wasUndecided = true;
        double rival = strongestRival(i);
        state[i] = rival == COARSE ? FINE : rival <= state[i] ? COARSE : state[i];
      }
    }
    return wasUndecided;
  }

  /** Makes each point coarse that has no coarse point within reach, and lists all coarse points. */
  private int[] sweep() {
    IntArrayList coarse = new IntArrayList();
    for (int i = 0; i < strong.rows(); i++) {
      if (state[i] == COARSE || (strong.length(i) > 0 && strongestRival(i) != COARSE)) {
        state[i] = COARSE;
        coarse.add(i);
      }
    }
    return coarse.toIntArray();
  }

  /** The highest state within the distance of a point. */
  private double strongestRival(int i) {
    double highest = FINE;
    for (int k = strong.start()[i]; k < strong.start()[i + 1] && highest < COARSE; k++) {
      int j = strong.column()[k];
      highest = Math.max(highest, j < strong.rows() ? reach(j) : Math.max(state[j], reported[j]));
    }
    return highest;
  }

  /** The highest state within one step less than the distance of a point. */
  private double reach(int j) {
    double highest = state[j];
    if (distance == 2) {
      for (int k = strong.start()[j]; k < strong.start()[j + 1]; k++) {
        double other = state[strong.column()[k]];
        highest = other > highest ? other : highest;
      }
    }
    return highest;
  }
}
