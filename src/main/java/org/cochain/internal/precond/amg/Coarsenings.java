package org.cochain.internal.precond.amg;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.SparseMatrix;

/**
 * The prolongations that AMG found in one set-up, in the order asked for. A refresh gets each back
 * unless its matrix has changed too unevenly for it.
 */
public final class Coarsenings {
  /** Interpolation follows the coefficients, and bears a change by this factor between two rows. */
  private static final double UNEVENNESS = 10;

  private record Entry(Layout rows, double[] diagonal, Optional<SparseMatrix> prolongation) {}

  private final boolean keeps;
  private final List<Entry> earlier;
  private final List<Entry> entries = new ArrayList<>();

  private Coarsenings(boolean keeps, List<Entry> earlier) {
    this.keeps = keeps;
    this.earlier = earlier;
  }

  /** For a set-up that will not be refreshed. */
  public static Coarsenings forgotten() {
    return new Coarsenings(false, List.of());
  }

  public static Coarsenings kept() {
    return new Coarsenings(true, List.of());
  }

  /** For the next set-up. */
  public Coarsenings offeredAgain() {
    return new Coarsenings(true, List.copyOf(entries));
  }

  /** Collective. */
  Optional<SparseMatrix> recall(SparseMatrix a, Supplier<Optional<SparseMatrix>> coarsening) {
    if (!keeps) {
      return coarsening.get();
    }
    int index = entries.size();
    entries.add(
        index < earlier.size() && fits(earlier.get(index), a)
            ? earlier.get(index)
            : new Entry(a.range(), a.diagonal(), coarsening.get()));
    return entries.get(index).prolongation;
  }

  private static boolean fits(Entry entry, SparseMatrix a) {
    if (!entry.rows.isSame(a.range())) {
      return false;
    }
    double[] growthAndShrinkage = new double[2];
    for (int row = 0; row < entry.diagonal.length; row++) {
      if (a.diagonal()[row] != 0 || entry.diagonal[row] != 0) {
        growthAndShrinkage[0] =
            Math.max(growthAndShrinkage[0], a.diagonal()[row] / entry.diagonal[row]);
        growthAndShrinkage[1] =
            Math.max(growthAndShrinkage[1], entry.diagonal[row] / a.diagonal()[row]);
      }
    }
    a.range().communicator().allReduce(growthAndShrinkage, Reduction.MAX);
    return growthAndShrinkage[0] * growthAndShrinkage[1] <= UNEVENNESS;
  }
}
