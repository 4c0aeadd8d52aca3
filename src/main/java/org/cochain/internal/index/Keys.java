package org.cochain.internal.index;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;

/** A list of keys, each a sequence of one or more words, that compare lexicographically. */
public final class Keys {
  private final LongArrayList words = new LongArrayList();
  private final IntArrayList starts = IntArrayList.of(0);

  /** Keys of one word each. */
  public static Keys of(int count, IntToLongFunction word) {
    Keys keys = new Keys();
    for (int key = 0; key < count; key++) {
      keys.add(word.applyAsLong(key));
    }
    return keys;
  }

  public void add(long... key) {
    words.addElements(words.size(), key);
    starts.add(words.size());
  }

  public int size() {
    return starts.size() - 1;
  }

  long firstWord(int key) {
    return words.getLong(starts.getInt(key));
  }

  public int compare(int a, int b) {
    long[] all = words.elements();
    return Arrays.compare(
        all, starts.getInt(a), starts.getInt(a + 1), all, starts.getInt(b), starts.getInt(b + 1));
  }

  /** The keys' numbers in ascending order of the keys; equal keys keep their order. */
  public int[] sorted() {
    long[] first = new long[size()];
    Arrays.setAll(first, this::firstWord);
    int[] order = IntStream.range(0, size()).toArray();
    LongArrays.radixSortIndirect(order, first, true);
    for (int from = 0, to = 1; from < order.length; from = to++) {
      while (to < order.length && first[order[to]] == first[order[from]]) {
        to++;
      }
      IntArrays.mergeSort(order, from, to, this::compare);
    }
    return order;
  }

  void write(int key, MessageWriter out) {
    out.put(starts.getInt(key + 1) - starts.getInt(key));
    for (int at = starts.getInt(key); at < starts.getInt(key + 1); at++) {
      out.put(words.getLong(at));
    }
  }

  void read(Message in) {
    for (int left = in.nextInt(); left > 0; left--) {
      words.add(in.nextLong());
    }
    starts.add(words.size());
  }
}
