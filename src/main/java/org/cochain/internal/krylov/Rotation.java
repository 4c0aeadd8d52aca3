package org.cochain.internal.krylov;

/** A Givens rotation, which takes (a, b) to (c a + s b, c b - s a). */
record Rotation(double c, double s) {
  static final Rotation NONE = new Rotation(1, 0);

  /** The rotation that takes (a, b) to its length and zero. */
  static Rotation zeroing(double a, double b) {
    double length = Math.hypot(a, b);
    return new Rotation(a / length, b / length);
  }

  /** Rotates two entries, from index i on. */
  void apply(double[] x, int i) {
    double first = c * x[i] + s * x[i + 1];
    x[i + 1] = c * x[i + 1] - s * x[i];
    x[i] = first;
  }
}
