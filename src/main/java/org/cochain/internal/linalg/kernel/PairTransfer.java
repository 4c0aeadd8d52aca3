package org.cochain.internal.linalg.kernel;

import java.util.Arrays;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * A transfer with two entries in every row, as the gradient has. It works on the matrix's own
 * arrays, since chunks would be half padding.
 */
final class PairTransfer implements Transfer {
  private final SparseMatrix p;
  private final int[] columns;
  private final double[] values;
  private final double[] extended;

  PairTransfer(SparseMatrix p) {
    this.p = p;
    columns = p.local().column();
    values = p.local().value();
    extended = new double[p.columns().size()];
  }

  static boolean fits(Csr rows) {
    return rows.entries() == 2L * rows.rows()
        && !Indices.any(rows.rows(), row -> rows.length(row) != 2);
  }

  @Override
  public Layout fullSpace() {
    return p.range();
  }

  @Override
  public Layout subspace() {
    return p.domain();
  }

  @Override
  public void prolongAdd(double scale, Vector x, Vector y) {
    System.arraycopy(x.values(), 0, extended, 0, x.values().length);
    p.columns().update(extended);
    int rows = p.local().rows();
    for (int from = 0; from < rows; from = Strips.end(from, rows)) {
      gather(from, Strips.end(from, rows), scale, extended, y.values());
    }
  }

  @Override
  public void restrictAdd(double scale, Vector x, Vector y) {
    int owned = y.values().length;
    System.arraycopy(y.values(), 0, extended, 0, owned);
    Arrays.fill(extended, owned, extended.length, 0);
    int rows = p.local().rows();
    for (int from = 0; from < rows; from = Strips.end(from, rows)) {
      scatter(from, Strips.end(from, rows), scale, x.values(), extended);
    }
    p.columns().accumulate(extended);
    System.arraycopy(extended, 0, y.values(), 0, owned);
  }

  private void gather(int from, int to, double scale, double[] x, double[] y) {
    for (int row = from; row < to; row++) {
      int k = 2 * row;
      y[row] += scale * (values[k] * x[columns[k]] + values[k + 1] * x[columns[k + 1]]);
    }
  }

  private void scatter(int from, int to, double scale, double[] x, double[] y) {
    for (int row = from; row < to; row++) {
      int k = 2 * row;
      double term = scale * x[row];
      int first = columns[k];
      int second = columns[k + 1];
      double atFirst = y[first] + values[k] * term;
      y[second] += values[k + 1] * term;
      y[first] = atFirst;
    }
  }
}
