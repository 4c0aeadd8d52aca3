package org.cochain.internal.precond.setup;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.precond.StoredMatrix;

/**
 * The coarse spaces that algebraic methods found in one set-up. A refresh gets each hierarchy's
 * back, down to the first level whose matrix has changed too unevenly for it.
 */
public final class TransferCache {
  /** Interpolation bears a change by this factor between any two of the weights that it follows. */
  private static final double UNEVENNESS = 10;

  private record Entry(double[] weights, BitSet fixedRows, Optional<?> found) {}

  private record Hierarchy(String method, Layout finest, List<Entry> levels) {}

  private final boolean keeps;
  private final List<Hierarchy> offered;
  private final List<Hierarchy> built = new ArrayList<>();

  private TransferCache(boolean keeps, List<Hierarchy> offered) {
    this.keeps = keeps;
    this.offered = new ArrayList<>(offered);
  }

  /** For a set-up that will not be refreshed. */
  public static TransferCache none() {
    return new TransferCache(false, List.of());
  }

  public static TransferCache kept() {
    return new TransferCache(true, List.of());
  }

  /** For the next set-up. */
  public TransferCache offeredAgain() {
    return new TransferCache(true, built);
  }

  /** Starts a hierarchy. Those of one method on the same rows are matched in their order. */
  public Levels open(String method, Layout finest) {
    int index =
        Indices.next(
            0,
            offered.size(),
            i -> offered.get(i).method.equals(method) && offered.get(i).finest.isSame(finest));
    Hierarchy own = new Hierarchy(method, finest, new ArrayList<>());
    built.add(own);
    return new Levels(
        index < offered.size() ? offered.remove(index).levels : List.of(), own.levels);
  }

  /** The levels of one hierarchy, which are asked for from the finest down. */
  public final class Levels {
    private final List<Entry> now;
    private List<Entry> before;

    private Levels(List<Entry> before, List<Entry> now) {
      this.before = before;
      this.now = now;
    }

    /**
     * Collective. What was found for this level before, if that still fits, or else anew.
     *
     * @param followed gives what the coarse space depends on beside the diagonal, in the same units
     */
    public <T> Optional<T> recall(
        StoredMatrix a, Supplier<double[]> followed, Class<T> type, Supplier<Optional<T>> work) {
      if (!keeps) {
        return work.get();
      }
      int level = now.size();
      double[] weights =
          DoubleStream.concat(DoubleStream.of(a.diagonal()), DoubleStream.of(followed.get()))
              .toArray();
      if (level < before.size() && fits(before.get(level), a, weights)) {
        now.add(before.get(level));
      } else {
        before = List.of();
        now.add(new Entry(weights, a.status().fixedRows(), work.get()));
      }
      return now.get(level).found.map(type::cast);
    }
  }

  private static boolean fits(Entry entry, StoredMatrix a, double[] weights) {
    double[] growthAndShrinkage = {
      entry.fixedRows.equals(a.status().fixedRows()) ? 0 : Double.POSITIVE_INFINITY, 0
    };
    for (int row = 0; row < entry.weights.length; row++) {
      if (weights[row] != 0 || entry.weights[row] != 0) {
        growthAndShrinkage[0] = Math.max(growthAndShrinkage[0], weights[row] / entry.weights[row]);
        growthAndShrinkage[1] = Math.max(growthAndShrinkage[1], entry.weights[row] / weights[row]);
      }
    }
    a.range().communicator().allReduce(growthAndShrinkage, Reduction.MAX);
    return growthAndShrinkage[0] * growthAndShrinkage[1] <= UNEVENNESS;
  }
}
