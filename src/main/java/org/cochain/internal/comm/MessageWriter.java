package org.cochain.internal.comm;

import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Builds a message out of 64-bit words. {@link Message} reads them back in the same order. */
public final class MessageWriter {
  private final LongArrayList words = new LongArrayList();

  public MessageWriter put(long value) {
    words.add(value);
    return this;
  }

  public MessageWriter putDouble(double value) {
    return put(Double.doubleToRawLongBits(value));
  }

  public MessageWriter putInts(int[] values) {
    put(values.length);
    for (int value : values) {
      put(value);
    }
    return this;
  }

  public MessageWriter putLongs(long[] values) {
    put(values.length);
    words.addElements(words.size(), values);
    return this;
  }

  public MessageWriter putText(String text) {
    put(text.length());
    text.chars().forEach(this::put);
    return this;
  }

  public int size() {
    return words.size();
  }

  /** The backing array, whose first {@link #size} words are the message. */
  public long[] words() {
    return words.elements();
  }
}
