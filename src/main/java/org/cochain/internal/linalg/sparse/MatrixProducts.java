package org.cochain.internal.linalg.sparse;

import java.util.Arrays;
import org.cochain.internal.index.Numbering;

/**
 * Products of distributed sparse matrices, row by row (Gustavson, ACM TOMS 4, 1978). All are
 * collective.
 */
public final class MatrixProducts {
  private MatrixProducts() {}

  /** The product of two matrices. */
  public static SparseMatrix of(SparseMatrix left, SparseMatrix right) {
    Numbering columns = Numbering.extending(right.columns());
    ExtendedRows rightRows = right.extendedRows(left.columns(), columns);
    Csr leftRows = left.local();
    RowAccumulator accumulator = new RowAccumulator(columns.size());
    Csr product =
        CsrBuilder.ofRows(
            leftRows.rows(),
            (row, out) -> {
              accumulator.addProductRow(leftRows, row, rightRows);
              accumulator.drainEntriesInto(out);
            });
    return SparseMatrix.of(left.range(), columns, product);
  }

  /** The entries of a product that lie in a pattern, in the order of the pattern's. */
  public static double[] within(SparseMatrix pattern, SparseMatrix left, SparseMatrix right) {
    Numbering columns = Numbering.extending(right.columns());
    Csr rightRows = right.extendedRows(left.columns(), columns).joined();
    int[] asColumn = columns.localsOf(pattern.columns());
    Csr wanted = pattern.local();
    double[] entries = new double[wanted.entries()];
    // Only the wanted sums are cleared and read, so adding a term takes no test.
    double[] sums = new double[columns.size()];
    for (int row = 0; row < wanted.rows(); row++) {
      for (int k = wanted.start()[row]; k < wanted.start()[row + 1]; k++) {
        sums[asColumn[wanted.column()[k]]] = 0;
      }
      addProductRow(left.local(), row, rightRows, sums);
      for (int k = wanted.start()[row]; k < wanted.start()[row + 1]; k++) {
        entries[k] = sums[asColumn[wanted.column()[k]]];
      }
    }
    return entries;
  }

  /** This rank's part of the diagonal of P'AP. */
  public static double[] galerkinDiagonal(SparseMatrix a, SparseMatrix p) {
    double[] terms = within(p, a, p);
    Arrays.setAll(terms, k -> terms[k] * p.local().value()[k]);
    return p.withValues(terms).columnSums((row, column, term) -> term);
  }

  private static void addProductRow(Csr left, int row, Csr right, double[] sums) {
    for (int k = left.start()[row]; k < left.start()[row + 1]; k++) {
      right.addRow(left.column()[k], left.value()[k], sums);
    }
  }

  /**
   * P'AP. With A = H + H' it is P'HP plus its transpose, which takes little more than half the
   * work. Each row of P'H is used at once and never stored.
   */
  public static SparseMatrix galerkin(HalfRows a, SparseMatrix p) {
    a.columns().layout().requireSame(p.range());
    Numbering coarse = Numbering.extending(p.columns());
    Csr terms = halfProduct(a, p, coarse);
    return SparseMatrix.sum(coarse, coarse, terms, terms.transpose(coarse.size()));
  }

  /** The share of P'HP that this rank's rows of H give, square in the numbering {@code coarse}. */
  private static Csr halfProduct(HalfRows a, SparseMatrix p, Numbering coarse) {
    ExtendedRows prolongation = p.extendedRows(a.columns(), coarse);
    Csr restriction = p.local().transpose(coarse.size());
    RowAccumulator fineRow = new RowAccumulator(a.columns().size());
    RowAccumulator coarseRow = new RowAccumulator(coarse.size());
    return CsrBuilder.ofRows(
        coarse.size(),
        (row, out) -> {
          addHalfRows(restriction, row, a, fineRow);
          fineRow.drainProductInto(prolongation, coarseRow);
          coarseRow.drainEntriesInto(out);
        });
  }

  private static void addHalfRows(Csr left, int row, HalfRows a, RowAccumulator sum) {
    for (int k = left.start()[row]; k < left.start()[row + 1]; k++) {
      a.rows().add(left.column()[k], left.value()[k], sum);
    }
  }
}
