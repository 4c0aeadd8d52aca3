package org.cochain.internal.io.text;

/**
 * Reads up to eight decimal digits at once from a word of text whose first byte is its lowest
 * (Lemire, Softw. Pract. Exper. 51, 2021).
 */
final class Digits {
  private static final long ZEROS = 0x3030303030303030L;
  private static final long[] POWERS = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000
  };

  private Digits() {}

  /** How many digits the word starts with. */
  static int count(long word) {
    long values = word ^ ZEROS;
    // Adding 118 sets the top bit of each byte from 10 up.
    long others = (values | (values + 0x7676767676767676L)) & 0x8080808080808080L;
    return Long.numberOfTrailingZeros(others) / Byte.SIZE;
  }

  /** Appends the word's first {@code count} digits, from 1 to 8, to a decimal number. */
  static long append(long number, long word, int count) {
    long ones = (word ^ ZEROS) << (Long.SIZE - Byte.SIZE * count);
    long pairs = (10 * ones + (ones >>> 8)) & 0x00FF00FF00FF00FFL;
    long fours = (100 * pairs + (pairs >>> 16)) & 0x0000FFFF0000FFFFL;
    return number * POWERS[count] + ((10_000 * fours + (fours >>> 32)) & 0xFFFFFFFFL);
  }
}
