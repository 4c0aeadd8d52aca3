package org.cochain.internal.index;

/** Random numbers tied to a global index, so that they are the same on any number of ranks. */
public final class IndexHash {
  private IndexHash() {}

  /** Uniform in [0, 1). The mixer is SplitMix64 (Steele, Lea and Flood, OOPSLA 2014). */
  public static double uniform(long seed, long index) {
    long z = (index + 1 + (seed << 44)) * 0x9E3779B97F4A7C15L;
    z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return ((z ^ (z >>> 31)) >>> 11) * 0x1p-53;
  }
}
