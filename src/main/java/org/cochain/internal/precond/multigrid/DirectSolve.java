package org.cochain.internal.precond.multigrid;

import java.util.stream.LongStream;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.Halo;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.SemidefiniteCholesky;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.SystemMatrix;

/** Solves the coarsest level, which may be singular, with a dense factorisation on one rank. */
public final class DirectSolve implements Preconditioner {
  private final Halo everything;
  private final SemidefiniteCholesky factors;
  private final double[] values;
  private final double[] foreignValues;

  /** Collective. Takes n^3 / 3 operations on the rank that owns row 0. */
  public DirectSolve(SystemMatrix a) {
    Layout layout = a.layout();
    boolean isSolver = layout.owns(0);
    everything =
        new Halo(
            layout,
            LongStream.range(layout.localSize(), isSolver ? layout.globalSize() : 0).toArray());
    Numbering columns = Numbering.extending(a.sparse().columns());
    Csr rows = a.sparse().extendedRows(everything, columns).joined();
    int size = isSolver ? rows.rows() : 0;
    double[][] dense = new double[size][size];
    for (int row = 0; row < size; row++) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        dense[row][(int) columns.globalOf(rows.column()[k])] = rows.value()[k];
      }
    }
    factors = new SemidefiniteCholesky(dense, everything.extend(a.noise()));
    values = new double[size];
    foreignValues = new double[everything.size() - layout.localSize()];
  }

  @Override
  public Layout range() {
    return everything.layout();
  }

  @Override
  public void addTo(Vector r, Vector x) {
    int own = values.length - foreignValues.length;
    everything.startUpdate(r.values());
    System.arraycopy(r.values(), 0, values, 0, own);
    System.arraycopy(everything.finishUpdate(), 0, values, own, foreignValues.length);
    factors.solve(values);
    System.arraycopy(values, own, foreignValues, 0, foreignValues.length);
    everything.startAccumulate(foreignValues);
    for (int i = 0; i < own; i++) {
      x.values()[i] += values[i];
    }
    everything.finishAccumulate(x.values());
  }

  @Override
  public Description describe() {
    return Description.of("dense Cholesky");
  }
}
