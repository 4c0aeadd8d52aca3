package org.cochain.internal.comm;

/** How the values of all ranks combine into one. */
public enum Reduction {
  SUM,
  MIN,
  MAX;

  public double combine(double a, double b) {
    return switch (this) {
      case SUM -> a + b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }

  public long combine(long a, long b) {
    return switch (this) {
      case SUM -> a + b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }
}
