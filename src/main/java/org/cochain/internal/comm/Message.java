package org.cochain.internal.comm;

import java.util.Objects;

/** Words from one rank, read once from front to back. */
public final class Message {
  private final int source;
  private final long[] words;
  private final int size;
  private int position;

  public Message(int source, long[] words) {
    this(source, words, words.length);
  }

  public Message(int source, long[] words, int size) {
    this.source = source;
    this.words = words;
    this.size = size;
  }

  public int source() {
    return source;
  }

  /** The number of words, read or not. */
  public int size() {
    return size;
  }

  public boolean hasMore() {
    return position < size;
  }

  public long nextLong() {
    return words[Objects.checkIndex(position++, size)];
  }

  public int nextInt() {
    return Math.toIntExact(nextLong());
  }

  public double nextDouble() {
    return Double.longBitsToDouble(nextLong());
  }

  public int[] nextInts() {
    int[] values = new int[nextInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = nextInt();
    }
    return values;
  }

  public long[] nextLongs() {
    long[] values = new long[nextInt()];
    for (int i = 0; i < values.length; i++) {
      values[i] = nextLong();
    }
    return values;
  }

  public String nextText() {
    char[] text = new char[nextInt()];
    for (int i = 0; i < text.length; i++) {
      text[i] = (char) nextLong();
    }
    return new String(text);
  }
}
