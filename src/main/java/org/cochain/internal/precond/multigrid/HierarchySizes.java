package org.cochain.internal.precond.multigrid;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.cochain.internal.comm.Meter;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;

/** The sizes of a hierarchy's matrices, for the solver tree. */
public final class HierarchySizes {
  private record Size(long rows, long entries, int ranks) {}

  private final String method;
  private final List<Size> levels = new ArrayList<>();

  private long finestEntries = -1;

  /** Takes the short name under which the levels are metered. */
  public HierarchySizes(String method) {
    this.method = method;
  }

  /** The name of the level that is recorded next. */
  public String nextLevel() {
    return Meter.level(method, levels.size());
  }

  /** Collective. The first matrix given is the one that the complexity refers to. */
  public void start(SparseMatrix a) {
    if (finestEntries < 0) {
      finestEntries = a.countEntries();
    }
  }

  /** The mean number of entries in a row of the coarsest level so far. */
  public double coarsestRowLength() {
    Size coarsest = levels.get(levels.size() - 1);
    return (double) coarsest.entries / (double) coarsest.rows;
  }

  /** Collective. Records the next coarser level. */
  public void add(SparseMatrix a) {
    start(a);
    levels.add(new Size(a.range().globalSize(), a.countEntries(), a.range().activeRanks()));
  }

  public List<Description> describeLevels() {
    List<Description> lines = new ArrayList<>();
    for (Size level : levels) {
      lines.add(
          Description.of(
              String.format(
                  Locale.ROOT,
                  "level %d: %,d rows, %,d entries, on %d rank%s",
                  lines.size(),
                  level.rows,
                  level.entries,
                  level.ranks,
                  level.ranks == 1 ? "" : "s")));
    }
    return lines;
  }

  /** The {@link MultigridCycle} over levels of these sizes, under the name of its method. */
  public Preconditioner describing(
      String title,
      List<MultigridCycle.Level> above,
      Preconditioner coarsest,
      IntPredicate isDoubled) {
    List<Description> parts = describeLevels();
    above.stream().limit(1).forEach(level -> parts.add(level.smoother().describe().as("smoother")));
    parts.add(coarsest.describe().as("coarsest"));
    return Preconditioners.described(
        MultigridCycle.of(method, above, coarsest, isDoubled),
        new Description(title + ", " + this, parts));
  }

  /** States the entries of all levels over those of the finest. */
  @Override
  public String toString() {
    double all = (double) levels.stream().mapToLong(Size::entries).sum();
    return String.format(
        Locale.ROOT, "operator complexity %.2f", all == 0 ? 1 : all / (double) finestEntries);
  }
}
