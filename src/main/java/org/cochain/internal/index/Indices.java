package org.cochain.internal.index;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntPredicate;

/** Searches over local indices. Streams do the same, but take a fresh JVM far longer to compile. */
public final class Indices {
  private Indices() {}

  /** Those below {@code count} that pass a test, ascending. */
  public static int[] where(int count, IntPredicate test) {
    IntArrayList found = new IntArrayList();
    for (int i = next(0, count, test); i < count; i = next(i + 1, count, test)) {
      found.add(i);
    }
    return found.toIntArray();
  }

  public static boolean any(int count, IntPredicate test) {
    return next(0, count, test) < count;
  }

  /** The first from an index on that passes a test, or else {@code count}. */
  public static int next(int from, int count, IntPredicate test) {
    int i = from;
    while (i < count && !test.test(i)) {
      i++;
    }
    return i;
  }
}
