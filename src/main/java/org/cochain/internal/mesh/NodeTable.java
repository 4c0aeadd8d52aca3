package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.linalg.IndexHash;

/** Points in space, found by their labels and numbered in the order they were added. */
public final class NodeTable {
  private final Long2IntOpenHashMap indexOfLabel = new Long2IntOpenHashMap();
  private final LongArrayList labels = new LongArrayList();
  private final DoubleArrayList coordinates = new DoubleArrayList();

  /** The rank that keeps the records about a label, which every rank can work out. */
  public static int home(long label, Communicator communicator) {
    return (int) (IndexHash.uniform(0, label) * communicator.size());
  }

  /** Adds a node unless its label is known already, and says whether it did. */
  public boolean add(long label, double x, double y, double z) {
    if (indexOfLabel.containsKey(label)) {
      return false;
    }
    indexOfLabel.put(label, labels.size());
    labels.add(label);
    coordinates.add(x);
    coordinates.add(y);
    coordinates.add(z);
    return true;
  }

  /** Writes a label and three coordinates. */
  public void write(int node, MessageWriter out) {
    out.put(label(node));
    for (int axis = 0; axis < 3; axis++) {
      out.putDouble(coordinate(node, axis));
    }
  }

  /** Adds the node that {@link #write} wrote. */
  public void read(Message in) {
    add(in.nextLong(), in.nextDouble(), in.nextDouble(), in.nextDouble());
  }

  public int size() {
    return labels.size();
  }

  /** The number of a node, or -1 if no node has the label. */
  public int indexOf(long label) {
    return indexOfLabel.getOrDefault(label, -1);
  }

  /** Three for each node, in a new array. */
  public double[] coordinates() {
    return coordinates.toDoubleArray();
  }

  public long label(int node) {
    return labels.getLong(node);
  }

  public double coordinate(int node, int axis) {
    return coordinates.getDouble(3 * node + axis);
  }
}
