package org.cochain.internal.linalg.sparse;

/**
 * A row of a matrix for each local number of a halo: this rank's own rows, and then its ghosts'.
 */
public record ExtendedRows(Csr own, Csr ghosts) {
  void addRow(int row, double factor, RowAccumulator sum) {
    boolean isOwn = row < own.rows();
    sum.addRow(isOwn ? own : ghosts, isOwn ? row : row - own.rows(), factor);
  }

  /** The rows as one matrix, which takes a copy if there are ghosts. */
  public Csr joined() {
    if (ghosts.rows() == 0) {
      return own;
    }
    CsrBuilder all =
        new CsrBuilder(own.rows() + ghosts.rows(), (long) own.entries() + ghosts.entries());
    all.copyRows(own, 0, own.rows());
    all.copyRows(ghosts, 0, ghosts.rows());
    return all.build();
  }
}
