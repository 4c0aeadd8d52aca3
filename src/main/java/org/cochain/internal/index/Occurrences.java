package org.cochain.internal.index;

/**
 * Where each value occurs in an array: value v at the {@code positions} from {@code start[v]} up to
 * {@code start[v + 1]}, ascending. It turns cell-to-entity lists into entity-to-cell lists.
 */
public record Occurrences(int[] start, int[] positions) {
  /** For an array whose values lie below {@code valueCount}. Negative ones are passed over. */
  public static Occurrences of(int[] values, int valueCount) {
    int[] start = new int[valueCount + 1];
    for (int value : values) {
      start[value + 1] += value < 0 ? 0 : 1;
    }
    for (int value = 0; value < valueCount; value++) {
      start[value + 1] += start[value];
    }
    int[] next = start.clone();
    int[] positions = new int[start[valueCount]];
    for (int position = 0; position < values.length; position++) {
      if (values[position] >= 0) {
        positions[next[values[position]]++] = position;
      }
    }
    return new Occurrences(start, positions);
  }
}
