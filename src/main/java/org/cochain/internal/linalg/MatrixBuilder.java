package org.cochain.internal.linalg;

import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;

/** Builds a distributed matrix from entries that any rank may give for any row. They add up. */
public final class MatrixBuilder {
  private final Layout rows;
  private final Numbering columns;
  private final Triplets owned;
  private Outbox foreign = new Outbox();

  public MatrixBuilder(Layout rows, Layout columns, long expectedLocalEntries) {
    this.rows = rows;
    this.columns = new Numbering(columns);
    owned = new Triplets((int) Math.min(expectedLocalEntries, Layout.MAX_LOCAL_SIZE));
  }

  /** Takes global indices. */
  public void add(long row, long column, double value) {
    if (rows.owns(row)) {
      owned.add((int) (row - rows.first()), columns.localOf(column), value);
    } else {
      foreign.to(rows.owner(row)).put(row).put(column).putDouble(value);
    }
  }

  /** Collective. */
  public SparseMatrix build() {
    Inbox arrived = rows.communicator().exchange(foreign);
    foreign = new Outbox();
    arrived.forEachRecord(in -> add(in.nextLong(), in.nextLong(), in.nextDouble()));
    return SparseMatrix.of(rows, columns, owned.toCsr(rows.localSize(), columns.size()));
  }
}
