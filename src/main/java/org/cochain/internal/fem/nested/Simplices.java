package org.cochain.internal.fem.nested;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntToLongFunction;

/**
 * A list of simplices of one dimension, each given by its vertices' local numbers in the order that
 * orients it.
 */
final class Simplices {
  private static final int NONE = -1;

  private final int corners;
  private final IntArrayList vertices = new IntArrayList();

  /** Those added by {@link #numberOf} are chained by their first vertex. */
  private final Int2IntOpenHashMap latest = new Int2IntOpenHashMap();

  private final IntArrayList earlier = new IntArrayList();

  Simplices(int corners) {
    this.corners = corners;
  }

  int corners() {
    return corners;
  }

  int size() {
    return earlier.size();
  }

  int vertex(int simplex, int corner) {
    return vertices.getInt(simplex * corners + corner);
  }

  /** Fills an array with the vertices of one simplex, and returns it. */
  int[] read(int simplex, int[] result) {
    vertices.getElements(simplex * corners, result, 0, corners);
    return result;
  }

  /** Appends a simplex that is known to be new, and returns its number. */
  int add(int[] simplex) {
    for (int vertex : simplex) {
      vertices.add(vertex);
    }
    earlier.add(NONE);
    return size() - 1;
  }

  /** The number of a simplex, which is appended if this method has not seen it yet. */
  int numberOf(int[] simplex) {
    int head = latest.getOrDefault(simplex[0], NONE);
    for (int known = head; known != NONE; known = earlier.getInt(known)) {
      if (holds(known, simplex)) {
        return known;
      }
    }
    int number = add(simplex);
    earlier.set(number, head);
    latest.put(simplex[0], number);
    return number;
  }

  private boolean holds(int known, int[] simplex) {
    for (int corner = 1; corner < corners; corner++) {
      if (vertex(known, corner) != simplex[corner]) {
        return false;
      }
    }
    return true;
  }

  /** Sorts vertices by a key. Returns the sign of the permutation, or 0 if two are the same. */
  static int sort(int[] simplex, IntToLongFunction key) {
    int sign = 1;
    for (int i = 1; i < simplex.length; i++) {
      for (int j = i;
          j > 0 && key.applyAsLong(simplex[j - 1]) >= key.applyAsLong(simplex[j]);
          j--) {
        int vertex = simplex[j];
        simplex[j] = simplex[j - 1];
        simplex[j - 1] = vertex;
        sign = simplex[j] == vertex ? 0 : -sign;
      }
    }
    return sign;
  }
}
