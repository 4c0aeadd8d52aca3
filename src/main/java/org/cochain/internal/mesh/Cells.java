package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One rank's cells in flat arrays, each with room for as many corners as any of them has. */
public final class Cells {
  private final Int2ObjectOpenHashMap<int[]> sideTags = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<Curve> curves = new Int2ObjectOpenHashMap<>();
  private final Set<Shape> present = EnumSet.noneOf(Shape.class);
  private byte[] shapes;
  private long[] ids;
  private int[] groups;
  private int[] nodes = {};
  private int stride;
  private int size;

  /** The capacity is a guess; the arrays grow when it is too low. */
  public Cells(int capacity) {
    shapes = new byte[capacity];
    ids = new long[capacity];
    groups = new int[capacity];
  }

  /** Returns the cell's number. */
  public int add(Cell cell) {
    if (size == shapes.length) {
      int capacity = size + size / 4 + 16;
      shapes = Arrays.copyOf(shapes, capacity);
      ids = Arrays.copyOf(ids, capacity);
      groups = Arrays.copyOf(groups, capacity);
      nodes = Arrays.copyOf(nodes, Math.multiplyExact(capacity, stride));
    }
    set(size, cell);
    return size++;
  }

  @SuppressWarnings("EnumOrdinal") // A byte for each cell, where a reference would take four.
  public void set(int index, Cell cell) {
    if (cell.nodes().length > stride) {
      widen(cell.nodes().length);
    }
    present.add(cell.shape());
    shapes[index] = (byte) cell.shape().ordinal();
    ids[index] = cell.id();
    groups[index] = cell.group();
    System.arraycopy(cell.nodes(), 0, nodes, index * stride, cell.nodes().length);
    if (cell.sideTags().length > 0) {
      sideTags.put(index, cell.sideTags());
    } else if (index < size) {
      sideTags.remove(index);
    }
    if (cell.curve() != null) {
      curves.put(index, cell.curve());
    } else if (index < size) {
      curves.remove(index);
    }
  }

  private void widen(int corners) {
    int[] wider = new int[Math.multiplyExact(shapes.length, corners)];
    for (int cell = 0; cell < size; cell++) {
      System.arraycopy(nodes, cell * stride, wider, cell * corners, stride);
    }
    nodes = wider;
    stride = corners;
  }

  public Cell get(int cell) {
    return new Cell(shape(cell), nodes(cell), id(cell), group(cell), sideTags(cell), curve(cell));
  }

  public int size() {
    return size;
  }

  /** The most slots of one degree that any of these cells has, and at least 1. */
  int mostSlots(int degree) {
    return present.stream().mapToInt(shape -> shape.slots(degree)).max().orElse(1);
  }

  public Shape shape(int cell) {
    return Shape.ALL.get(shapes[cell]);
  }

  public int node(int cell, int corner) {
    return nodes[cell * stride + corner];
  }

  /** The nodes at all corners, in a new array. */
  public int[] nodes(int cell) {
    return Arrays.copyOfRange(nodes, cell * stride, cell * stride + shape(cell).corners());
  }

  /** The nodes at some corners. */
  public int[] nodes(int cell, int[] corners) {
    int[] chosen = new int[corners.length];
    for (int i = 0; i < chosen.length; i++) {
      chosen[i] = node(cell, corners[i]);
    }
    return chosen;
  }

  public long id(int cell) {
    return ids[cell];
  }

  public int group(int cell) {
    return groups[cell];
  }

  public int[] sideTags(int cell) {
    return sideTags.getOrDefault(cell, SideTag.NONE);
  }

  /** None if the cell is straight. */
  public @Nullable Curve curve(int cell) {
    return curves.isEmpty() ? null : curves.get(cell);
  }

  public boolean hasCurves() {
    return !curves.isEmpty();
  }
}
