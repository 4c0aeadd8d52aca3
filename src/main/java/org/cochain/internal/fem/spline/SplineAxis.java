package org.cochain.internal.fem.spline;

import java.util.HashMap;
import java.util.Map;
import org.cochain.internal.linalg.tensor.Band;
import org.cochain.internal.precond.tensor.FastDiagonalisation;
import org.jspecify.annotations.Nullable;

/**
 * The splines along one axis, less the first or last B_i where that end is essential. The costly
 * matrices are made when first asked for.
 */
final class SplineAxis {
  private final Knots knots;
  private final Band free;
  private final Functionals moments;
  private final Band massOfB;
  private final Band massOfD;
  private final Band difference;
  private final Map<Boolean, FastDiagonalisation.Modes> modes = new HashMap<>();
  private @Nullable Functionals interpolants;
  private @Nullable Band projection;

  SplineAxis(Knots knots, boolean isLowFixed, boolean isHighFixed) {
    this.knots = knots;
    int size = knots.size();
    free = Band.selection(isLowFixed ? 1 : 0, isHighFixed ? size - 1 : size, size);
    Functionals all = Functionals.moments(knots);
    Band extension = free.transpose();
    moments = new Functionals(all.points(), free.times(all.forB()), all.forD());
    massOfB = moments.forB().times(knots.values(all.points(), false)).times(extension);
    massOfD = moments.forD().times(knots.values(all.points(), true));
    difference =
        Band.of(
                size - 1,
                size,
                (row, i) -> {
                  row[i] = -1;
                  row[i + 1] = 1;
                })
            .times(extension);
  }

  Knots knots() {
    return knots;
  }

  boolean hasFixedEnd() {
    return free.rows() < free.columns();
  }

  /** The coefficients in all splines of a combination of the free ones. */
  Band extension(boolean isD) {
    return isD ? Band.identity(massOfD.rows()) : free.transpose();
  }

  Band mass(boolean isD) {
    return isD ? massOfD : massOfB;
  }

  /** The derivative, from the B_i into the D_i. */
  Band difference() {
    return difference;
  }

  Functionals moments() {
    return moments;
  }

  /** The interpolation into all splines, the fixed ones included. */
  Functionals interpolants() {
    if (interpolants == null) {
      interpolants = Functionals.interpolants(knots);
    }
    return interpolants;
  }

  /** The interpolation of the B_i into the D_i. */
  Band projection() {
    if (projection == null) {
      projection =
          interpolants()
              .forD()
              .times(knots.values(interpolants().points(), false).times(extension(false)));
    }
    return projection;
  }

  /**
   * The eigenpairs, against the mass matrix, of the stiffness matrix of the B_i or of the zero
   * matrix on the D_i.
   */
  FastDiagonalisation.Modes modes(boolean isD) {
    return modes.computeIfAbsent(
        isD, key -> isD ? FastDiagonalisation.Modes.ofZero(massOfD) : modesOfB());
  }

  private FastDiagonalisation.Modes modesOfB() {
    FastDiagonalisation.Modes found =
        FastDiagonalisation.Modes.of(
            difference.transpose().times(massOfD).times(difference), massOfB);
    if (!hasFixedEnd()) {
      // Rounding must not make the constants' eigenvalue one to divide by.
      found.values()[0] = 0;
    }
    return found;
  }
}
