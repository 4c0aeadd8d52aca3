package org.cochain.internal.mesh;

/** Arithmetic on vectors of three components. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The volume that three vectors span, negative if they are left-handed. */
  public static double determinant(double[][] rows) {
    double[] b = rows[1];
    double[] c = rows[2];
    return rows[0][0] * (b[1] * c[2] - b[2] * c[1])
        + rows[0][1] * (b[2] * c[0] - b[0] * c[2])
        + rows[0][2] * (b[0] * c[1] - b[1] * c[0]);
  }

  /** The result must be neither argument. */
  public static void cross(double[] a, double[] b, double[] result) {
    result[0] = a[1] * b[2] - a[2] * b[1];
    result[1] = a[2] * b[0] - a[0] * b[2];
    result[2] = a[0] * b[1] - a[1] * b[0];
  }

  public static double[] plus(double[] a, double[] b) {
    return new double[] {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
  }

  public static double[] minus(double[] a, double[] b) {
    return new double[] {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  }

  public static double[] mean(double[][] points) {
    double[] mean = new double[3];
    for (double[] point : points) {
      addScaled(1.0 / points.length, point, mean);
    }
    return mean;
  }

  /** sum += factor a. */
  public static void addScaled(double factor, double[] a, double[] sum) {
    for (int axis = 0; axis < 3; axis++) {
      sum[axis] += factor * a[axis];
    }
  }

  public static void scale(double factor, double[] a) {
    for (int axis = 0; axis < 3; axis++) {
      a[axis] *= factor;
    }
  }

  /** Turns a vector in the plane by a right angle, clockwise. */
  public static void turnClockwise(double[] a) {
    double x = a[0];
    a[0] = a[1];
    a[1] = -x;
  }
}
