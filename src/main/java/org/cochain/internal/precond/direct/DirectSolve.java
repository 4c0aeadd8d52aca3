package org.cochain.internal.precond.direct;

import java.util.stream.LongStream;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.dense.SemidefiniteCholesky;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/** Solves the coarsest level, which may be singular, with a dense factorisation on one rank. */
public final class DirectSolve implements Preconditioner {
  /** A dense factorisation of this size takes some milliseconds. */
  public static final int SMALL = 400;

  /** The factors take 8 n^2 bytes and n^3 / 3 operations, on one rank. */
  private static final int LARGEST = 5000;

  /** It refuses a matrix that is too large. */
  public record Settings() implements Recipe {
    @Override
    public Preconditioner build(SetupContext context) {
      StoredMatrix a = context.matrix();
      long size = a.range().globalSize();
      if (size > LARGEST) {
        throw context.refusal(
            "%s is dense and takes at most "
                + LARGEST
                + " unknowns, but stands where there are "
                + size);
      }
      return new DirectSolve(a);
    }
  }

  private final Halo everything;
  private final SemidefiniteCholesky factors;
  private final double[] values;
  private final double[] foreignValues;

  /** Collective. Takes n^3 / 3 operations on the rank that owns row 0. */
  public DirectSolve(StoredMatrix a) {
    Layout layout = a.range();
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
  public boolean isExact() {
    return true;
  }

  @Override
  public Description describe() {
    return Description.of("dense Cholesky");
  }
}
