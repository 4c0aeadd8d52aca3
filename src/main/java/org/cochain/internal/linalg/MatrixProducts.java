package org.cochain.internal.linalg;

/**
 * Products of distributed sparse matrices, row by row (Gustavson, ACM TOMS 4, 1978). All are
 * collective.
 */
public final class MatrixProducts {
  private MatrixProducts() {}

  /** The product of two matrices. */
  public static SparseMatrix of(SparseMatrix left, SparseMatrix right) {
    Numbering columns = Numbering.extending(right.columns());
    Csr rightRows = right.extendedRows(left.columns(), columns);
    Csr leftRows = left.local();
    RowAccumulator accumulator = new RowAccumulator(columns.size());
    CsrBuilder product = new CsrBuilder(leftRows.rows(), leftRows.entries());
    for (int row = 0; row < leftRows.rows(); row++) {
      accumulator.addProductRow(leftRows, row, rightRows);
      accumulator.drainInto(product);
    }
    return SparseMatrix.of(left.range(), columns, product.build());
  }

  /**
   * P'AP for A = H + H', given H. It is P'HP plus its transpose, which takes little more than half
   * the work. Each row of P'H is used at once and never stored.
   */
  public static SparseMatrix galerkin(SparseMatrix half, SparseMatrix p) {
    half.range().requireSame(p.range());
    Numbering coarse = Numbering.extending(p.columns());
    Csr terms = localTriple(half, p, coarse);
    return SparseMatrix.sum(
        coarse, coarse, terms.plus(terms.transpose(coarse.size()), coarse.size()));
  }

  /** The share of P'HP that this rank's rows of H give, square in the numbering {@code coarse}. */
  private static Csr localTriple(SparseMatrix h, SparseMatrix p, Numbering coarse) {
    Csr prolongation = p.extendedRows(h.columns(), coarse);
    Csr restriction = p.local().transpose(coarse.size());
    RowAccumulator fineRow = new RowAccumulator(h.columns().size());
    RowAccumulator coarseRow = new RowAccumulator(coarse.size());
    CsrBuilder terms = new CsrBuilder(coarse.size(), restriction.entries() / 8);
    for (int row = 0; row < coarse.size(); row++) {
      fineRow.addProductRow(restriction, row, h.local());
      fineRow.drainProductInto(prolongation, coarseRow);
      coarseRow.drainInto(terms);
    }
    return terms.build();
  }
}
