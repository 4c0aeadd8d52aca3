package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Layout;
import org.jspecify.annotations.Nullable;

/** One rank's share of a mesh, without topology: some cells, and the nodes at their corners. */
public record MeshPiece(Communicator communicator, MeshInfo info, Nodes nodes, Cells cells) {
  /** Collective. Numbers the cells in rank order. */
  public Layout cellLayout() {
    return Layout.ofLocalSize(communicator, cells.size());
  }

  /** Collective. The number of cells on all ranks of each shape that occurs. */
  public Map<Shape, Double> countShapes() {
    double[] counts = new double[Shape.ALL.size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      counts[Shape.ALL.indexOf(cells.shape(cell))]++;
    }
    communicator.allReduce(counts, Reduction.SUM);
    Map<Shape, Double> present = new EnumMap<>(Shape.class);
    IntStream.range(0, counts.length)
        .filter(i -> counts[i] > 0)
        .forEach(i -> present.put(Shape.ALL.get(i), counts[i]));
    return present;
  }

  /** The mean of a cell's corners, moved by its curve. */
  public double[] centroid(int cell) {
    double[] centroid = new double[3];
    int corners = cells.shape(cell).corners();
    for (int corner = 0; corner < corners; corner++) {
      for (int axis = 0; axis < 3; axis++) {
        centroid[axis] += nodes.coordinate(cells.node(cell, corner), axis) / corners;
      }
    }
    Curve curve = cells.curve(cell);
    if (curve != null) {
      Vectors.addScaled(1, curve.at(cells.shape(cell).centre()), centroid);
    }
    return centroid;
  }

  /** Three coordinates for each cell. */
  public double[] centroids() {
    double[] centroids = new double[3 * cells.size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      System.arraycopy(centroid(cell), 0, centroids, 3 * cell, 3);
    }
    return centroids;
  }

  /** Sets the result to the vector between two corners of a cell, without its curve. */
  public void vector(int cell, int from, int to, double[] result) {
    nodes.vector(cells.node(cell, from), cells.node(cell, to), result);
  }

  /** The label of a cell's corner. */
  public long label(int cell, int corner) {
    return nodes.label(cells.node(cell, corner));
  }

  /** What every rank calls the entity in a slot of a cell. */
  public long[] key(int cell, int degree, int slot) {
    return nodes.key(cells.nodes(cell, cells.shape(cell).cornersOf(degree, slot)));
  }

  /**
   * Which of its {@link Shape#frames} the mesh gives the entity in a slot of a cell. An edge runs
   * from its lower label, and a face from its lowest label towards the lower of the next two. So
   * all cells around an entity, on all ranks, list its corners alike; this orients every element.
   */
  public int frame(int cell, int degree, int slot) {
    Shape shape = cells.shape(cell);
    if (degree == 0 || degree == shape.dimension() || slot >= shape.entities(degree).length) {
      return 0;
    }
    int[] corners = shape.entities(degree)[slot];
    if (degree == 1) {
      return label(cell, corners[0]) < label(cell, corners[1]) ? 0 : 1;
    }
    int lowest = 0;
    for (int i = 1; i < corners.length; i++) {
      lowest = label(cell, corners[i]) < label(cell, corners[lowest]) ? i : lowest;
    }
    int next = corners[(lowest + 1) % corners.length];
    int previous = corners[(lowest + corners.length - 1) % corners.length];
    return 2 * lowest + (label(cell, next) < label(cell, previous) ? 0 : 1);
  }

  /** 1 if a cell orients the entity in a slot as its {@link #frame} does, and otherwise -1. */
  public int sign(int cell, int degree, int slot) {
    return 1 - 2 * (frame(cell, degree, slot) & 1);
  }

  /** Collective. */
  public BoundingBox boundingBox() {
    return BoundingBox.around(communicator, nodes.coordinates());
  }

  /** Collective. The first label that no vertex has, nor any above it. */
  public long firstFreeLabel() {
    return 1
        + communicator.allReduce(
            IntStream.range(0, nodes.size()).mapToLong(nodes::label).max().orElse(0),
            Reduction.MAX);
  }

  /** The same cells, in the same order, on other nodes. */
  public MeshPiece withNodes(IntFunction<Node> replacement) {
    Nodes replaced = new Nodes();
    int[] number = new int[nodes.size()];
    Arrays.setAll(number, node -> replaced.add(replacement.apply(node)));
    if (replaced.size() == nodes.size()) {
      return new MeshPiece(communicator, info, replaced, cells);
    }
    Cells renumbered = new Cells(cells.size());
    for (int cell = 0; cell < cells.size(); cell++) {
      renumbered.add(cells.get(cell).renumbered(node -> number[node]));
    }
    return new MeshPiece(communicator, info, replaced, renumbered);
  }

  /** The same cells with other curves in place of those that they have; null straightens a cell. */
  public MeshPiece withCurves(Function<Curve, @Nullable Curve> replacement) {
    if (!cells.hasCurves()) {
      return this;
    }
    Cells changed = new Cells(cells.size());
    for (int index = 0; index < cells.size(); index++) {
      Curve curve = cells.curve(index);
      changed.add(cells.get(index).withCurve(curve == null ? null : replacement.apply(curve)));
    }
    return new MeshPiece(communicator, info, nodes, changed);
  }

  /** Adds a multiple of the vector from a corner's node to its place on the cell's curve. */
  void addCornerShift(double factor, int cell, int corner, double[] sum) {
    Curve curve = cells.curve(cell);
    if (curve != null) {
      Vectors.addScaled(factor, curve.at(cells.shape(cell).point(corner)), sum);
    }
  }

  public MeshPiece withInfo(MeshInfo newInfo) {
    return new MeshPiece(communicator, newInfo, nodes, cells);
  }

  /** Takes one factor, or one for each axis. */
  public MeshPiece scaled(double... factors) {
    double[] byAxis = factorsByAxis(factors, info.dimension());
    return withCurves(curve -> curve.scaled(factors)).moved((axis, x) -> x * byAxis[axis]);
  }

  /** The new value of a coordinate. */
  public interface AxisMap {
    double apply(int axis, double x);
  }

  /** The same cells, with each coordinate of their nodes mapped. */
  public MeshPiece moved(AxisMap map) {
    return withNodes(
        node -> {
          double[] position = nodes.position(node);
          Arrays.setAll(position, axis -> map.apply(axis, position[axis]));
          return nodes.get(node).movedTo(position);
        });
  }

  /** Collective. Runs work on each cell. If it refuses one, all ranks do. */
  public void agreeOnCells(IntConsumer work) {
    communicator.agree(() -> IntStream.range(0, cells.size()).forEach(work));
  }

  /** An error that names a cell; the problem continues the sentence. */
  public BadInputException error(int cell, String problem) {
    return new BadInputException("%s: cell %d %s", info.source(), cells.id(cell), problem);
  }

  /** Checks one factor of scale, or one for each axis, and returns three. */
  public static double[] factorsByAxis(double[] factors, int dimension) {
    if ((factors.length != 1 && factors.length != dimension)
        || !DoubleStream.of(factors).allMatch(factor -> factor > 0 && Double.isFinite(factor))) {
      throw new BadInputException(
          "a mesh's scale must be positive, and one number or %d, not %s",
          dimension, Arrays.toString(factors));
    }
    return IntStream.range(0, 3).mapToDouble(axis -> factors[axis % factors.length]).toArray();
  }
}
