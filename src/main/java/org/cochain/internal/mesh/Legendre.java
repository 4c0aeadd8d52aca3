package org.cochain.internal.mesh;

/** The Legendre polynomials on [-1, 1]. */
public final class Legendre {
  private Legendre() {}

  public static double at(int degree, double x) {
    double before = 0;
    double value = 1;
    for (int n = 1; n <= degree; n++) {
      double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
      before = value;
      value = next;
    }
    return value;
  }
}
