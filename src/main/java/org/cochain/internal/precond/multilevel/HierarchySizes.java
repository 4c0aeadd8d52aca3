package org.cochain.internal.precond.multilevel;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.SystemOperator;

/** The sizes of a hierarchy's matrices, for the solver tree. Recording them is collective. */
final class HierarchySizes {
  private final long finestEntries;
  private final List<Description> levels = new ArrayList<>();
  private long entries;

  HierarchySizes(SystemOperator finest) {
    finestEntries = finest.storedEntries();
  }

  int count() {
    return levels.size();
  }

  void add(SystemOperator a) {
    long own = a.storedEntries();
    int ranks = a.range().activeRanks();
    entries += own;
    String format = "level %d: %,d rows, %,d entries, on %d rank" + (ranks == 1 ? "" : "s");
    long rows = a.range().globalSize();
    levels.add(Description.of(String.format(Locale.ROOT, format, count(), rows, own, ranks)));
  }

  /** The operator complexity is the entries of all levels over those of the finest. */
  Description describe(String title, List<Description> parts) {
    double complexity = entries == 0 ? 1 : (double) entries / (double) finestEntries;
    return new Description(
        String.format(Locale.ROOT, "%s, operator complexity %.2f", title, complexity),
        Stream.concat(levels.stream(), parts.stream()).toList());
  }
}
