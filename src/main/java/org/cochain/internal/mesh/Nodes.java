package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** One rank's nodes in flat arrays, numbered in the order they were first added. */
public final class Nodes {
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final LongArrayList labels = new LongArrayList();
  private final DoubleArrayList coordinates = new DoubleArrayList();
  private final LongArrayList shifts = new LongArrayList();
  private final IntArrayList generations = new IntArrayList();
  private final LongArrayList parents = new LongArrayList();
  private final Long2IntOpenHashMap lastCopy = new Long2IntOpenHashMap();
  private final IntArrayList earlierCopy = new IntArrayList();
  private boolean hasShifts;

  /** Returns the node's number, which is an old one if a node has its label and position. */
  public int add(Node node) {
    int last = indexOf(node.label());
    for (int copy = last; copy >= 0; copy = earlierCopy.getInt(copy)) {
      if (Arrays.equals(coordinates.elements(), 3 * copy, 3 * copy + 3, node.position(), 0, 3)) {
        return copy;
      }
    }
    lastCopy.put(node.label(), size());
    earlierCopy.add(last);
    labels.add(node.label());
    coordinates.addElements(coordinates.size(), node.position());
    shifts.add(node.shift());
    hasShifts |= node.shift() != 0;
    generations.add(node.birth().generation());
    parents.add(node.birth().firstParent());
    parents.add(node.birth().secondParent());
    return size() - 1;
  }

  /** The same nodes with the same numbers, in a table that can grow on its own. */
  public Nodes copy() {
    Nodes copy = new Nodes();
    for (int node = 0; node < size(); node++) {
      copy.add(get(node));
    }
    return copy;
  }

  /** Frees the room that was kept for more nodes. */
  void trim() {
    labels.trim();
    coordinates.trim();
    shifts.trim();
    generations.trim();
    parents.trim();
    earlierCopy.trim();
  }

  public int size() {
    return labels.size();
  }

  /** The number of one node with this label, or -1 if there is none. */
  public int indexOf(long label) {
    return lastCopy.getOrDefault(label, -1);
  }

  /** The earliest node with the label of this one; itself unless the mesh is periodic. */
  int firstCopy(int node) {
    int copy = node;
    while (earlierCopy.getInt(copy) >= 0) {
      copy = earlierCopy.getInt(copy);
    }
    return copy;
  }

  public Node get(int node) {
    return new Node(
        label(node),
        position(node),
        shifts.getLong(node),
        new Node.Birth(generation(node), parents.getLong(2 * node), parents.getLong(2 * node + 1)));
  }

  public long label(int node) {
    return labels.getLong(node);
  }

  public int generation(int node) {
    return generations.getInt(node);
  }

  public double coordinate(int node, int axis) {
    return coordinates.getDouble(3 * node + axis);
  }

  public double[] position(int node) {
    return Arrays.copyOfRange(coordinates.elements(), 3 * node, 3 * node + 3);
  }

  /** Sets the result to the vector from one node to another. */
  public void vector(int from, int to, double[] result) {
    for (int axis = 0; axis < 3; axis++) {
      result[axis] = coordinate(to, axis) - coordinate(from, axis);
    }
  }

  public double distance(int from, int to) {
    double[] vector = new double[3];
    vector(from, to, vector);
    return Vectors.norm(vector);
  }

  /** Three for each node, in a new array. */
  public double[] coordinates() {
    return coordinates.toDoubleArray();
  }

  boolean hasShifts() {
    return hasShifts;
  }

  /**
   * What every rank calls the entity with these corners: their labels, ascending, and then a
   * negative word if it has a {@link #twist}.
   */
  public long[] key(int... corners) {
    long twist = twist(corners);
    long[] key = new long[corners.length + (twist == 0 ? 0 : 1)];
    for (int i = 0; i < corners.length; i++) {
      key[i] = label(corners[i]);
    }
    Arrays.sort(key, 0, corners.length);
    if (twist != 0) {
      key[corners.length] = twist | Long.MIN_VALUE;
    }
    return key;
  }

  /**
   * A hash of the periodic shifts of the corners relative to each other, or 0 if there are none. In
   * a coarse periodic mesh two edges can join the same vertices, one each way round; this tells
   * them apart, and is equal for an edge's copies.
   */
  public long twist(int... corners) {
    long twist = 0;
    if (hasShifts) {
      int[] sorted = byLabel(corners);
      for (int corner : sorted) {
        twist = (twist + shifts.getLong(corner) - shifts.getLong(sorted[0])) * MIXER;
      }
    }
    return twist;
  }

  /** A node at the mean of some others, with the same bits in whichever order they are given. */
  public Node centre(long label, int... corners) {
    int[] sorted = byLabel(corners);
    double[] mean = new double[3];
    for (int corner : sorted) {
      for (int axis = 0; axis < 3; axis++) {
        mean[axis] += coordinate(corner, axis) / corners.length;
      }
    }
    return new Node(label, mean, shifts.getLong(sorted[0]), Node.Birth.NONE);
  }

  private int[] byLabel(int[] nodes) {
    int[] sorted = nodes.clone();
    IntArrays.quickSort(sorted, (a, b) -> Long.compare(label(a), label(b)));
    return sorted;
  }
}
