package org.cochain.internal.io.text;

import java.math.BigInteger;

/**
 * Turns decimal digits into the nearest double several times faster than {@link
 * Double#parseDouble}, by one product with a 128-bit power of ten (Lemire, Softw. Pract. Exper. 51,
 * 2021).
 */
final class Decimals {
  private static final int MAX_EXPONENT = 280;

  /** Each power of ten, rounded down, as the two words of a significand and a binary exponent. */
  private static final long[] HIGH = new long[2 * MAX_EXPONENT + 1];

  private static final long[] LOW = new long[HIGH.length];
  private static final int[] EXPONENTS = new int[HIGH.length];

  static {
    BigInteger power = BigInteger.ONE;
    for (int exponent = 0; exponent <= MAX_EXPONENT; exponent++) {
      int shift = power.bitLength() + 2 * Long.SIZE;
      store(-exponent, BigInteger.ONE.shiftLeft(shift).divide(power), -shift);
      store(exponent, power, 0);
      power = power.multiply(BigInteger.TEN);
    }
  }

  private Decimals() {}

  private static void store(int decimalExponent, BigInteger value, int binaryExponent) {
    int excess = value.bitLength() - Long.SIZE;
    HIGH[MAX_EXPONENT + decimalExponent] = value.shiftRight(excess).longValue();
    LOW[MAX_EXPONENT + decimalExponent] = value.shiftRight(excess - Long.SIZE).longValue();
    EXPONENTS[MAX_EXPONENT + decimalExponent] = binaryExponent + excess;
  }

  /** The double nearest to the unsigned digits times 10^exponent, or NaN if this cannot tell. */
  static double nearest(long digits, int exponent) {
    if (digits == 0) {
      return 0;
    }
    if (Math.abs(exponent) > MAX_EXPONENT) {
      return Double.NaN;
    }
    int power = MAX_EXPONENT + exponent;
    int leadingZeros = Long.numberOfLeadingZeros(digits);
    long a = digits << leadingZeros;
    long carried = unsignedMultiplyHigh(a, LOW[power]);
    long low = a * HIGH[power] + carried;
    long high =
        unsignedMultiplyHigh(a, HIGH[power]) + (Long.compareUnsigned(low, carried) < 0 ? 1 : 0);
    int spareBits = 10 + (int) (high >>> 63);
    long half = 1L << (spareBits - 1);
    long spare = high & (2 * half - 1);
    // The exact product is less than 2 above this one, which matters only next to a tie.
    if ((spare == half && low == 0) || (spare == half - 1 && low == -1)) {
      return Double.NaN;
    }
    long significand = (high >>> spareBits) + (spare >>> (spareBits - 1));
    int binaryExponent = EXPONENTS[power] + Long.SIZE + spareBits - leadingZeros;
    // The leading bit of the significand, and any carry, add themselves to the exponent field.
    return Double.longBitsToDouble(((binaryExponent + 1074L) << 52) + significand);
  }

  private static long unsignedMultiplyHigh(long a, long b) {
    return Math.multiplyHigh(a, b) + (a >> 63 & b) + (b >> 63 & a);
  }
}
