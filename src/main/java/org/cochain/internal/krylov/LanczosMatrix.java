package org.cochain.internal.krylov;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.stream.IntStream;

/**
 * The tridiagonal matrix that CG's coefficients define, whose extreme eigenvalues approach those of
 * the preconditioned matrix (Saad, Iterative Methods for Sparse Linear Systems, section 6.7.3).
 */
final class LanczosMatrix {
  private static final int BISECTIONS = 100;

  private final DoubleArrayList diagonal = new DoubleArrayList(128);
  private final DoubleArrayList squaredOffDiagonal = new DoubleArrayList(128);
  private double previousAlpha = 1;

  void clear() {
    diagonal.clear();
    squaredOffDiagonal.clear();
    previousAlpha = 1;
  }

  /** Adds a step of length alpha, along a direction that kept beta times the one before. */
  void addStep(double alpha, double beta) {
    addRow(1 / alpha + beta / previousAlpha, beta / previousAlpha / previousAlpha);
    previousAlpha = alpha;
  }

  /** Takes the diagonal entry, and the square of the one before it. */
  void addRow(double entry, double squaredCoupling) {
    diagonal.add(entry);
    squaredOffDiagonal.add(squaredCoupling);
  }

  double[] eigenvalues() {
    return IntStream.range(0, diagonal.size()).mapToDouble(this::eigenvalue).toArray();
  }

  Spectrum spectrum() {
    return diagonal.isEmpty()
        ? new Spectrum(Double.NaN, Double.NaN)
        : new Spectrum(eigenvalue(0), eigenvalue(diagonal.size() - 1));
  }

  private double eigenvalue(int index) {
    // The matrix is positive definite, so its trace bounds every eigenvalue.
    double low = 0;
    double high = diagonal.doubleStream().sum();
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if (countBelow(middle) > index) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }

  /** By Sylvester's law of inertia, the negative pivots of the shifted matrix. */
  private int countBelow(double shift) {
    int count = 0;
    double pivot = 1;
    for (int i = 0; i < diagonal.size(); i++) {
      pivot = diagonal.getDouble(i) - shift - squaredOffDiagonal.getDouble(i) / pivot;
      if (pivot <= 0) {
        pivot = Math.min(pivot, -Double.MIN_NORMAL);
        count++;
      }
    }
    return count;
  }
}
