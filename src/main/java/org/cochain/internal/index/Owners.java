package org.cochain.internal.index;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;

/** The ranks that own some or all ranges of a {@link Layout}. */
public final class Owners {
  private final LongArrayList firsts = new LongArrayList();
  private final LongArrayList ends = new LongArrayList();
  private final IntArrayList ranks = new IntArrayList();

  Owners() {}

  /** The owner of an index that was asked for. */
  public int of(long index) {
    return ranks.getInt(find(index));
  }

  /** Where the range of an index begins. */
  long firstAround(long index) {
    return firsts.getLong(find(index));
  }

  long sizeAround(long index) {
    return ends.getLong(find(index)) - firstAround(index);
  }

  /** Ranges come in ascending order. One that is empty or repeated is passed over. */
  void add(int rank, long first, long end) {
    if (first < end && (ranks.isEmpty() || rank != ranks.getInt(ranks.size() - 1))) {
      ranks.add(rank);
      firsts.add(first);
      ends.add(end);
    }
  }

  void read(Message in) {
    add(in.nextInt(), in.nextLong(), in.nextLong());
  }

  void write(MessageWriter out) {
    for (int i = 0; i < ranks.size(); i++) {
      out.put(ranks.getInt(i)).put(firsts.getLong(i)).put(ends.getLong(i));
    }
  }

  private int find(long index) {
    int found = Arrays.binarySearch(firsts.elements(), 0, firsts.size(), index);
    int range = found < 0 ? -found - 2 : found;
    if (range < 0 || index >= ends.getLong(range)) {
      throw new IndexOutOfBoundsException("the owner of index " + index + " is not known");
    }
    return range;
  }
}
