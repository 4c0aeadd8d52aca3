package org.cochain.internal.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.StopReason;

/**
 * Restarted flexible GMRES, in the symbols of Saad's Iterative Methods for Sparse Linear Systems,
 * Algorithm 9.6: an orthonormal basis v, z = B v, and A Z = V H. The preconditioner may be
 * unsymmetric, and may change from step to step.
 */
public final class FlexibleGmres extends KrylovMethod {
  private static final int RESTART = 50;

  /** They grow with the first solve's steps, since most solves need far fewer than all. */
  private final List<Vector> v = new ArrayList<>();

  private final List<Vector> z = new ArrayList<>();

  /** The columns of H, which rotations have made triangular. */
  private final double[][] h = new double[RESTART][RESTART + 1];

  private final Rotation[] rotations = new Rotation[RESTART];
  private final double[] g = new double[RESTART + 1];
  private final double[] projections = new double[RESTART];

  public FlexibleGmres(
      LinearOperator matrix, LinearOperator original, LinearOperator preconditioner) {
    super(matrix, original, preconditioner);
    Arrays.setAll(rotations, j -> new Rotation());
  }

  @Override
  StopReason iterate(Vector sum, Progress progress, LanczosMatrix lanczos) {
    boolean hasBrokenDown = false;
    while (progress.goesOn() && !hasBrokenDown) {
      Arrays.fill(g, 0);
      g[0] = r.norm();
      at(v, 0).set(r);
      v.get(0).scale(1 / g[0]);
      double before = progress.residual();
      int steps = 0;
      while (steps < RESTART && progress.goesOn() && !hasBrokenDown) {
        hasBrokenDown = !extend(steps);
        if (!hasBrokenDown) {
          progress.stepDone(Math.abs(g[++steps]));
        }
      }
      finishCycle(steps, sum);
      hasBrokenDown |=
          progress.goesOn() && progress.residual() <= ROUNDING && progress.residual() > before / 2;
    }
    return hasBrokenDown ? StopReason.STAGNATED : progress.reason();
  }

  /** Adds column j, unless it depends on those before. */
  private boolean extend(int j) {
    preconditioner.apply(v.get(j), at(z, j));
    Vector next = at(v, j + 1);
    matrix.apply(z.get(j), next);
    double[] column = h[j];
    Arrays.fill(column, 0);
    // Classical Gram-Schmidt twice is as stable as the modified form, in two reductions and not j.
    for (int pass = 0; pass < 2; pass++) {
      next.dots(v, j + 1, projections);
      for (int i = 0; i <= j; i++) {
        next.add(-projections[i], v.get(i));
        column[i] += projections[i];
      }
    }
    column[j + 1] = next.norm();
    next.scale(column[j + 1] > 0 ? 1 / column[j + 1] : 0);
    for (int i = 0; i < j; i++) {
      rotations[i].apply(column, i);
    }
    if (column[j] == 0 && column[j + 1] == 0) {
      return false;
    }
    rotations[j].setZeroing(column[j], column[j + 1]);
    rotations[j].apply(column, j);
    rotations[j].apply(g, j);
    return true;
  }

  /** Solves H y = g, adds Z y to the sum, and updates r. */
  private void finishCycle(int steps, Vector sum) {
    Vector step = v.get(0);
    step.setZero();
    for (int j = steps - 1; j >= 0; j--) {
      double y = g[j] / h[j][j];
      step.add(y, z.get(j));
      for (int i = 0; i < j; i++) {
        g[i] -= y * h[j][i];
      }
    }
    sum.add(1, step);
    if (steps == RESTART) {
      matrix.apply(step, v.get(1));
      r.add(-1, v.get(1));
    }
  }

  private Vector at(List<Vector> vectors, int index) {
    if (index == vectors.size()) {
      vectors.add(Vector.zeros(matrix.range()));
    }
    return vectors.get(index);
  }
}
