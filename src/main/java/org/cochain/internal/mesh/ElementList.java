package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;

/**
 * Simplices of one dimension as a file gives them. Each has an id, a group in the sense of {@link
 * Tags}, and corners named by their labels, which are the file's node numbers.
 */
public final class ElementList {
  private final int corners;
  private final LongArrayList ids = new LongArrayList();
  private final IntArrayList groups = new IntArrayList();
  private final LongArrayList labels = new LongArrayList();

  public ElementList(int dimension) {
    corners = dimension + 1;
  }

  public void add(long id, int group, long[] cornerLabels) {
    ids.add(id);
    groups.add(group);
    labels.addElements(labels.size(), cornerLabels, 0, corners);
  }

  /** Writes an element as {@link #read} expects it. */
  public static void write(long id, int group, long[] cornerLabels, MessageWriter out) {
    out.put(id).put(group);
    for (long label : cornerLabels) {
      out.put(label);
    }
  }

  public void write(int element, MessageWriter out) {
    write(id(element), group(element), labels(element), out);
  }

  /** Appends one element from a message. */
  public void read(Message in) {
    ids.add(in.nextLong());
    groups.add(in.nextInt());
    for (int corner = 0; corner < corners; corner++) {
      labels.add(in.nextLong());
    }
  }

  public int size() {
    return ids.size();
  }

  public int corners() {
    return corners;
  }

  public long id(int element) {
    return ids.getLong(element);
  }

  public int group(int element) {
    return groups.getInt(element);
  }

  public long label(int element, int corner) {
    return labels.getLong(element * corners + corner);
  }

  /** The labels of all corners, in a new array. */
  public long[] labels(int element) {
    return Arrays.copyOfRange(labels.elements(), element * corners, (element + 1) * corners);
  }
}
