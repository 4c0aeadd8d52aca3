package org.cochain.internal.krylov;

/**
 * A Givens rotation, which takes (a, b) to (c a + s b, c b - s a). It is set in place, so that an
 * iteration allocates nothing.
 */
final class Rotation {
  private double c = 1;
  private double s;

  /** Becomes the rotation that takes (a, b) to its length and zero. */
  void setZeroing(double a, double b) {
    double length = Math.hypot(a, b);
    c = a / length;
    s = b / length;
  }

  void setIdentity() {
    c = 1;
    s = 0;
  }

  void set(Rotation other) {
    c = other.c;
    s = other.s;
  }

  double c() {
    return c;
  }

  double s() {
    return s;
  }

  /** Rotates two entries, from index i on. */
  void apply(double[] x, int i) {
    double first = c * x[i] + s * x[i + 1];
    x[i + 1] = c * x[i + 1] - s * x[i];
    x[i] = first;
  }
}
