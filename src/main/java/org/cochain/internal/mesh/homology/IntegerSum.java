package org.cochain.internal.mesh.homology;

import it.unimi.dsi.fastutil.ints.Int2LongMap;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * An immutable sum of numbered things with whole coefficients, such as the edges of a cycle.
 * Arithmetic that overflows throws.
 *
 * @param keys ascending
 * @param coefficients none of them zero
 */
public record IntegerSum(int[] keys, long[] coefficients) {
  public static final IntegerSum ZERO = new IntegerSum(new int[0], new long[0]);

  static IntegerSum unit(int key) {
    return new IntegerSum(new int[] {key}, new long[] {1});
  }

  static IntegerSum of(Int2LongMap terms) {
    int[] keys = terms.keySet().intStream().filter(key -> terms.get(key) != 0).sorted().toArray();
    return new IntegerSum(keys, IntStream.of(keys).mapToLong(terms::get).toArray());
  }

  public int size() {
    return keys.length;
  }

  /** This plus a multiple of another. */
  IntegerSum plus(long factor, IntegerSum other) {
    if (factor == 0 || other.size() == 0) {
      return this;
    }
    int[] merged = new int[size() + other.size()];
    long[] sums = new long[merged.length];
    int count = 0;
    for (int i = 0, j = 0; i < size() || j < other.size(); ) {
      int mine = i < size() ? keys[i] : Integer.MAX_VALUE;
      int theirs = j < other.size() ? other.keys[j] : Integer.MAX_VALUE;
      merged[count] = Math.min(mine, theirs);
      sums[count] =
          Math.addExact(
              mine <= theirs ? coefficients[i++] : 0,
              theirs <= mine ? Math.multiplyExact(factor, other.coefficients[j++]) : 0);
      count += sums[count] == 0 ? 0 : 1;
    }
    return count == 0
        ? ZERO
        : new IntegerSum(Arrays.copyOf(merged, count), Arrays.copyOf(sums, count));
  }

  /** The sum with a value in place of each thing. */
  public long at(IntToLongFunction value) {
    long sum = 0;
    for (int i = 0; i < size(); i++) {
      sum = Math.addExact(sum, Math.multiplyExact(coefficients[i], value.applyAsLong(keys[i])));
    }
    return sum;
  }
}
