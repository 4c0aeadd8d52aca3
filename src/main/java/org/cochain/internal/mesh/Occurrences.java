package org.cochain.internal.mesh;

import org.cochain.internal.linalg.Csr;

/**
 * Where each value occurs in an array: value v at the {@code positions} from {@code start[v]} up to
 * {@code start[v + 1]}, ascending. It turns cell-to-entity lists into entity-to-cell lists.
 */
public record Occurrences(int[] start, int[] positions) {
  /** For an array whose values lie from 0 up to {@code valueCount}. */
  public static Occurrences of(int[] values, int valueCount) {
    int[] start = Csr.startsByKey(values, values.length, valueCount);
    int[] next = start.clone();
    int[] positions = new int[values.length];
    for (int position = 0; position < values.length; position++) {
      positions[next[values[position]]++] = position;
    }
    return new Occurrences(start, positions);
  }
}
