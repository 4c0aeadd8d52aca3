package org.cochain.internal.krylov;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/**
 * Eigenvalues of B A, by the Lanczos process in the inner product of A. It keeps its whole basis
 * orthogonal, and so finds no eigenvalue twice.
 */
public final class Lanczos {
  /** Below this share of the step before, a new direction is rounding error. */
  private static final double EXHAUSTED = 1e-10;

  private Lanczos() {}

  /**
   * Collective. The Ritz values after at most so many steps, ascending. A must be positive
   * definite, and B semidefinite.
   */
  public static double[] ritzValues(LinearOperator a, LinearOperator b, Vector start, int steps) {
    LanczosMatrix matrix = new LanczosMatrix();
    List<Vector> basis = new ArrayList<>();
    List<Vector> images = new ArrayList<>();
    Vector next = start.copy();
    double entry = 0;
    while (basis.size() < steps) {
      Vector image = a.times(next);
      double length = Math.sqrt(next.dot(image));
      if (!(length > EXHAUSTED * entry)) {
        break;
      }
      next.scale(1 / length);
      image.scale(1 / length);
      basis.add(next);
      images.add(image);
      next = b.times(image);
      entry = next.dot(image);
      matrix.addRow(entry, basis.size() == 1 ? 0 : length * length);
      orthogonalise(next, basis, images);
      orthogonalise(next, basis, images);
    }
    return matrix.eigenvalues();
  }

  private static void orthogonalise(Vector v, List<Vector> basis, List<Vector> images) {
    double[] shares = new double[basis.size()];
    v.dots(images, shares);
    for (int i = 0; i < shares.length; i++) {
      v.add(-shares[i], basis.get(i));
    }
  }
}
