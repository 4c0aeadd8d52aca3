package org.cochain.internal.linalg.sparse;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.index.Owners;

/** Builds a distributed matrix from entries that any rank may give for any row. They add up. */
public final class MatrixBuilder {
  /** Whole entries of three words each. */
  private static final int BATCH_WORDS = 3 << 14;

  private final Layout rows;
  private final Numbering columns;
  private final Triplets owned;

  /** Other ranks' entries, in batches that are freed one by one as they are addressed. */
  private final Deque<LongArrayList> foreign = new ArrayDeque<>();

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
      if (foreign.isEmpty() || foreign.getLast().size() == BATCH_WORDS) {
        foreign.add(new LongArrayList());
      }
      LongArrayList batch = foreign.getLast();
      batch.add(row);
      batch.add(column);
      batch.add(Double.doubleToRawLongBits(value));
    }
  }

  /** Collective. */
  public SparseMatrix build() {
    Inbox arrived = rows.communicator().exchange(addressForeign());
    arrived.forEachRecord(in -> add(in.nextLong(), in.nextLong(), in.nextDouble()));
    return SparseMatrix.of(rows, columns, owned.toCsr(rows.localSize(), columns.size()));
  }

  private Outbox addressForeign() {
    Owners owners =
        rows.ownersOf(
            foreign.stream()
                .flatMapToLong(
                    batch ->
                        IntStream.range(0, batch.size() / 3).mapToLong(i -> batch.getLong(3 * i))));
    Outbox outbox = new Outbox();
    while (!foreign.isEmpty()) {
      LongArrayList batch = foreign.removeFirst();
      for (int at = 0; at < batch.size(); at += 3) {
        long row = batch.getLong(at);
        outbox.to(owners.of(row)).put(row).put(batch.getLong(at + 1)).put(batch.getLong(at + 2));
      }
    }
    return outbox;
  }
}
