package org.cochain.internal.precond.smoother;

import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.kernel.Transfer;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Recipe;

/**
 * A point smoother followed by more sweeps on the few rows where it is weak: those at rank
 * boundaries, and those that distorted cells couple unusually tightly. Without them the iterations
 * would grow with the ranks and under refinement.
 */
final class BoundarySweeps extends Overwriting implements Smoother {
  /**
   * A row is weak if its tightness exceeds the mean by so many standard deviations, and by a tenth.
   */
  private static final double DEVIATIONS = 1.5;

  private final Smoother everywhere;
  private final int[] weak;
  private final Transfer weakRows;
  private final Preconditioner onWeakRows;
  private final Vector defect;
  private final Vector update;
  private final Vector residual;

  /** Collective. */
  BoundarySweeps(StoredMatrix a, Smoother everywhere, Recipe local) {
    super(a.range());
    this.everywhere = everywhere;
    weak = findWeakRows(a.sparse());
    SparseMatrix rows = Matrices.rows(a.sparse(), weak);
    weakRows = Transfer.of(rows);
    onWeakRows = local.build(StoredMatrix.assembled(Matrices.principal(rows, weak)));
    defect = Vector.zeros(rows.range());
    update = defect.copy();
    residual = Vector.zeros(a.range());
  }

  /** A row's tightness is the sum of its squared couplings, once the diagonal is scaled to 1. */
  private static int[] findWeakRows(SparseMatrix a) {
    double[] inverse = a.columns().extend(Preconditioners.invert(a.diagonal()));
    double[] tightness = new double[a.local().rows()];
    double[] moments = new double[3];
    for (int row = 0; row < tightness.length; row++) {
      tightness[row] = tightness(a.local(), row, inverse);
      moments[0] += Math.signum(tightness[row]);
      moments[1] += tightness[row];
      moments[2] += tightness[row] * tightness[row];
    }
    a.range().communicator().allReduce(moments, Reduction.SUM);
    double mean = moments[1] / moments[0];
    double usual =
        mean
            + Math.max(
                mean / 10,
                DEVIATIONS * Math.sqrt(Math.max(0, moments[2] / moments[0] - mean * mean)));
    for (int row : a.boundaryRows()) {
      tightness[row] = Double.POSITIVE_INFINITY;
    }
    return Indices.where(tightness.length, row -> tightness[row] > usual);
  }

  private static double tightness(Csr a, int row, double[] inverse) {
    double sum = 0;
    for (int k = a.start()[row]; k < a.start()[row + 1]; k++) {
      sum +=
          a.column()[k] == row
              ? 0
              : a.value()[k] * inverse[row] * a.value()[k] * inverse[a.column()[k]];
    }
    return sum;
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    everywhere.presmooth(b, x, r);
    gather(r);
    correct(x);
    weakRows.restrictAdd(-1, update, r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    gather(b);
    weakRows.prolongAdd(-1, x, defect);
    correct(x);
    everywhere.postsmooth(b, x);
  }

  private void gather(Vector full) {
    for (int i = 0; i < weak.length; i++) {
      defect.values()[i] = full.values()[weak[i]];
    }
  }

  private void correct(Vector x) {
    onWeakRows.apply(defect, update);
    for (int i = 0; i < weak.length; i++) {
      x.values()[weak[i]] += update.values()[i];
    }
  }

  @Override
  public void apply(Vector b, Vector x) {
    presmooth(b, x, residual);
    postsmooth(b, x);
  }

  @Override
  public Description describe() {
    return Description.of(everywhere.describe().label() + ", reinforced");
  }
}
