package org.cochain.internal.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.linalg.dense.SymmetricEigen;

/**
 * The dense part of a step of LOBPCG, on a basis that starts with the block X. The next directions
 * are made orthonormal to the next block here, which costs no work on long vectors (Hetmaniuk and
 * Lehoucq, J. Comput. Phys. 218, 2006).
 *
 * @param values the Ritz values of the next block, ascending
 * @param weights in the basis: those of the next block, and then of the next directions
 */
record RitzStep(double[] values, double[][] weights) {
  /** A vector with less of its squared length outside the others holds more error than news. */
  private static final double INDEPENDENT = 1e-8;

  /** Takes the basis' Gram matrices, the size of X, and the vectors of X that get a direction. */
  static RitzStep of(double[][] stiffness, double[][] mass, int size, int[] active) {
    List<double[]> basis = new ArrayList<>();
    List<double[]> images = new ArrayList<>();
    int inBlock = 0;
    for (int j = 0; j < mass.length; j++) {
      double[] unit = new double[mass.length];
      unit[j] = 1;
      extend(basis, images, unit, v -> DenseRows.combination(v, mass));
      inBlock = j < size ? basis.size() : inBlock;
    }
    if (basis.isEmpty()) {
      return new RitzStep(new double[0], new double[0][]);
    }
    double[][] q = basis.toArray(double[][]::new);
    SymmetricEigen ritz = SymmetricEigen.of(projected(stiffness, q));
    List<double[]> next = new ArrayList<>(List.of(ritz.vectors()).subList(0, inBlock));
    List<double[]> alike = new ArrayList<>(next);
    for (int j : active) {
      if (j < inBlock) {
        double[] step = ritz.vectors()[j].clone();
        Arrays.fill(step, 0, inBlock, 0);
        extend(next, alike, step, double[]::clone);
      }
    }
    return new RitzStep(
        Arrays.copyOf(ritz.values(), inBlock),
        next.stream().map(z -> DenseRows.combination(z, q)).toArray(double[][]::new));
  }

  /** Adds what is new in v to a basis that is orthonormal in a metric, whose images are kept. */
  private static void extend(
      List<double[]> basis, List<double[]> images, double[] v, UnaryOperator<double[]> metric) {
    double before = DenseRows.dot(v, metric.apply(v));
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < basis.size(); i++) {
        DenseRows.add(-DenseRows.dot(images.get(i), v), basis.get(i), v);
      }
    }
    double after = DenseRows.dot(v, metric.apply(v));
    if (after < -Math.sqrt(INDEPENDENT) * before || before < 0) {
      throw new BadInputException(
          "the mass matrix is not positive definite, though its diagonal is positive");
    }
    if (after > INDEPENDENT * before) {
      DenseRows.scale(1 / Math.sqrt(after), v);
      basis.add(v);
      images.add(metric.apply(v));
    }
  }

  private static double[][] projected(double[][] a, double[][] q) {
    double[][] projected = new double[q.length][q.length];
    for (int i = 0; i < q.length; i++) {
      double[] image = DenseRows.combination(q[i], a);
      for (int j = 0; j <= i; j++) {
        projected[i][j] = DenseRows.dot(image, q[j]);
        projected[j][i] = projected[i][j];
      }
    }
    return projected;
  }
}
