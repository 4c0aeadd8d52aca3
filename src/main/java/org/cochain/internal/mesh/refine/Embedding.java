package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Curve;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;
import org.cochain.internal.mesh.Vectors;

/**
 * Where a cell lies in its parent: corner i of the child is the sum over j of {@code weights[i][j]}
 * times corner j of the parent. Cells share these objects, of which a mesh has few.
 */
public final class Embedding {
  private static final Map<Shape, Embedding> WHOLE = new EnumMap<>(Shape.class);

  static {
    for (Shape shape : Shape.ALL) {
      WHOLE.put(
          shape,
          ofMeans(shape, IntStream.range(0, shape.corners()).map(corner -> 1 << corner).toArray()));
    }
  }

  private final Shape parent;
  private final Shape child;
  private final double[][] weights;

  /** For each side of the child, the parent's side that holds it, or -1. */
  private final int[] parentSides;

  private Embedding(Shape parent, double[][] weights) {
    this.parent = parent;
    this.weights = weights;
    child = Shape.of(parent.dimension(), weights.length);
    parentSides = Arrays.stream(child.sides()).mapToInt(this::parentSideOf).toArray();
  }

  /** A cell that is its own child. */
  static Embedding whole(Shape shape) {
    return Objects.requireNonNull(WHOLE.get(shape));
  }

  /** The child whose corners are the means of these sets of corners, given as bits. */
  static Embedding ofMeans(Shape parent, int[] masks) {
    double[][] weights = new double[masks.length][parent.corners()];
    for (int i = 0; i < masks.length; i++) {
      int mask = masks[i];
      Arrays.setAll(weights[i], j -> (double) (mask >> j & 1) / Integer.bitCount(mask));
    }
    return new Embedding(parent, weights);
  }

  /** The half of the child in which one corner has moved to the middle of its edge to another. */
  Embedding halved(int moved, int towards) {
    double[][] half = weights.clone();
    half[moved] = new double[parent.corners()];
    Arrays.setAll(half[moved], j -> (weights[moved][j] + weights[towards][j]) / 2);
    return new Embedding(parent, half);
  }

  public Shape parent() {
    return parent;
  }

  public Shape child() {
    return child;
  }

  /** A corner of the child in the parent's reference coordinates. */
  public double[] point(int corner) {
    double[] point = new double[3];
    for (int j = 0; j < parent.corners(); j++) {
      Vectors.addScaled(weights[corner][j], parent.point(j), point);
    }
    return point;
  }

  /** The same for any point, given the value there of each corner's hat, as a first component. */
  public double[] locate(double[][] hats) {
    double[] inParent = new double[3];
    for (int corner = 0; corner < hats.length; corner++) {
      Vectors.addScaled(hats[corner][0], point(corner), inParent);
    }
    return inParent;
  }

  /** The child cell on the given nodes, with the tags and the curve that it inherits. */
  Cell childOf(Cell cell, int[] nodes) {
    Curve curve = cell.curve() == null ? null : cell.curve().over(this::point);
    if (cell.sideTags().length == 0) {
      return new Cell(child, nodes, cell.id(), cell.group(), SideTag.NONE, curve);
    }
    IntArrayList tags = new IntArrayList();
    for (int tag : cell.sideTags()) {
      for (int side = 0; side < parentSides.length; side++) {
        if (parentSides[side] == SideTag.side(tag)) {
          tags.add(SideTag.of(side, SideTag.group(tag)));
        }
      }
    }
    return new Cell(child, nodes, cell.id(), cell.group(), tags.toIntArray(), curve);
  }

  private int parentSideOf(int[] side) {
    IntPredicate isUsed = j -> Arrays.stream(side).anyMatch(i -> weights[i][j] != 0);
    int support = Shape.mask(Indices.where(parent.corners(), isUsed));
    return IntStream.range(0, parent.sides().length)
        .filter(s -> (support & ~Shape.mask(parent.sides()[s])) == 0)
        .findFirst()
        .orElse(-1);
  }

  void write(MessageWriter out) {
    out.put(child.corners()).put(parent.corners());
    Arrays.stream(weights).flatMapToDouble(Arrays::stream).forEach(out::putDouble);
  }

  static Embedding read(Message in, int dimension) {
    double[][] weights = new double[in.nextInt()][in.nextInt()];
    for (double[] row : weights) {
      Arrays.setAll(row, j -> in.nextDouble());
    }
    return new Embedding(Shape.of(dimension, weights[0].length), weights);
  }
}
