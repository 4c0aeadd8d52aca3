package org.cochain.internal.io.vtk;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.io.mesh.NodeOrder;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.Lattice;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;

/** VTK's cells of any order. Each has points of its own, so that a field may jump between cells. */
final class LagrangeCells implements VtkCells {
  private final MeshPiece piece;
  private final int order;
  private final BitSet isLeftHanded = new BitSet();

  /** The number of points before each cell, and in all. */
  private final int[] start;

  private final List<VtkArray> arrays = new ArrayList<>();

  /** Collective over {@code writers}, the ranks whose cells share a file. */
  LagrangeCells(MeshPiece piece, Communicator writers, int order) {
    this.piece = piece;
    this.order = order;
    Cells cells = piece.cells();
    Element geometry = Element.geometry(piece);
    start = new int[cells.size() + 1];
    for (int cell = 0; cell < cells.size(); cell++) {
      geometry.moveTo(cell);
      isLeftHanded.set(cell, geometry.handedness() < 0);
      start[cell + 1] = Math.addExact(start[cell], Lattice.of(cells.shape(cell), order).size());
    }
    long first = writers.sumBefore(points());
    arrays.add(
        VtkArray.reals(
            "Points",
            "Points",
            points(),
            3,
            sampled(
                cell -> {
                  geometry.moveTo(cell);
                  return geometry;
                },
                geometry::position)));
    arrays.add(VtkArray.integers("Cells", "connectivity", points(), point -> first + point));
    arrays.add(
        VtkArray.integers("Cells", "offsets", cells.size(), cell -> first + start[cell + 1]));
    arrays.add(VtkArray.bytes("Cells", "types", cells.size(), cell -> type(cells.shape(cell))));
  }

  private static int type(Shape shape) {
    return switch (shape) {
      case TRIANGLE -> 69;
      case QUADRILATERAL -> 70;
      case TETRAHEDRON -> 71;
      case HEXAHEDRON -> 72;
      case PRISM -> 73;
      case PYRAMID -> throw new IllegalArgumentException("a pyramid has no higher order");
    };
  }

  @Override
  public int points() {
    return start[start.length - 1];
  }

  @Override
  public List<VtkArray> arrays() {
    return arrays;
  }

  @Override
  public VtkArray atPoints(
      String name,
      DiscreteField field,
      Function<DiscreteField, double[]> quantity,
      int components) {
    return VtkArray.reals(
        "PointData",
        name,
        points(),
        components,
        sampled(field::moveTo, () -> quantity.apply(field)));
  }

  /** Moves an element to each point that is asked for, and reads something there. */
  private VtkArray.Tuples sampled(IntFunction<Element> onCell, Supplier<double[]> reading) {
    Map<List<Object>, List<Sample>> samples = new HashMap<>();
    return point -> {
      int found = Arrays.binarySearch(start, point);
      int cell = found < 0 ? -found - 2 : found;
      Element element = onCell.apply(cell);
      element.at(
          samples
              .computeIfAbsent(
                  List.of(piece.cells().shape(cell), isLeftHanded.get(cell)),
                  key -> pointsOf(cell).map(element::sample).toList())
              .get(point - start[cell]));
      return reading.get();
    };
  }

  /**
   * VTK takes the sign of a volume from the order of the points, so a left-handed cell is mirrored.
   */
  private Stream<double[]> pointsOf(int cell) {
    Lattice lattice = Lattice.of(piece.cells().shape(cell), order);
    return IntStream.of(NodeOrder.VTK.of(lattice))
        .mapToObj(lattice::point)
        .map(x -> isLeftHanded.get(cell) ? new double[] {x[1], x[0], x[2]} : x);
  }
}
