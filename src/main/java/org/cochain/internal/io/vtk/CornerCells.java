package org.cochain.internal.io.vtk;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;

/** Straight cells on the mesh's nodes, which show lowest-order nodal functions. */
final class CornerCells implements VtkCells {
  private final MeshPiece piece;
  private final Cells cells;

  /** Selects the point of each node. */
  private final IndexScatter points;

  private final List<VtkArray> arrays = new ArrayList<>();

  /** Collective over {@code writers}, the ranks whose cells share a file. */
  CornerCells(MeshPiece piece, Communicator writers) {
    this.piece = piece;
    cells = piece.cells();
    Nodes nodes = piece.nodes();
    Keys keys = new Keys();
    for (int node = 0; node < nodes.size(); node++) {
      // Periodic copies share a label, and each needs a point.
      keys.add(
          nodes.label(node),
          Arrays.stream(nodes.position(node))
              .mapToLong(Double::doubleToLongBits)
              .reduce(0, (hash, bits) -> HashCommon.murmurHash3(hash + bits)));
    }
    points = KeyNumbering.of(writers, keys);
    arrays.add(
        VtkArray.positions(
            IntStream.range(0, 3)
                .mapToObj(axis -> points.pushReals(node -> nodes.coordinate(node, axis)))
                .toList()));
    Element geometry = Element.geometry(piece);
    arrays.addAll(
        VtkArray.lists(
            writers, "connectivity", "offsets", cells.size(), cell -> corners(geometry, cell)));
    arrays.add(VtkArray.bytes("Cells", "types", cells.size(), cell -> type(cells.shape(cell))));
  }

  private LongStream corners(Element geometry, int cell) {
    geometry.moveTo(cell);
    return IntStream.of(cornerOrder(cells.shape(cell), geometry.handedness() < 0))
        .mapToLong(corner -> points.indices()[cells.node(cell, corner)]);
  }

  private static int type(Shape shape) {
    return switch (shape) {
      case TRIANGLE -> 5;
      case QUADRILATERAL -> 9;
      case TETRAHEDRON -> 10;
      case HEXAHEDRON -> 12;
      case PRISM -> 13;
      case PYRAMID -> 14;
    };
  }

  /** VTK takes the sign of a volume from the order of the corners; its wedge is left-handed. */
  private static int[] cornerOrder(Shape shape, boolean isLeftHanded) {
    if (isLeftHanded == (shape == Shape.PRISM)) {
      return shape.entities(shape.dimension())[0];
    }
    return switch (shape) {
      case TRIANGLE -> new int[] {0, 2, 1};
      case QUADRILATERAL -> new int[] {0, 3, 2, 1};
      case TETRAHEDRON -> new int[] {0, 2, 1, 3};
      case HEXAHEDRON -> new int[] {0, 3, 2, 1, 4, 7, 6, 5};
      case PRISM -> new int[] {0, 2, 1, 3, 5, 4};
      case PYRAMID -> new int[] {0, 3, 2, 1, 4};
    };
  }

  /** Only the value of a nodal function is shown at these points, whatever the quantity. */
  @Override
  public VtkArray atPoints(
      String name,
      DiscreteField field,
      Function<DiscreteField, double[]> quantity,
      int components) {
    double[] atLabel = new double[piece.nodes().size()];
    field
        .space()
        .unknowns()
        .forEachLocal(
            (vertex, cell, corner) ->
                atLabel[piece.nodes().indexOf(piece.label(cell, corner))] =
                    field.coefficient(vertex));
    double[] values =
        points.pushReals(node -> atLabel[piece.nodes().indexOf(piece.nodes().label(node))]);
    return VtkArray.scalars("PointData", name, values);
  }

  @Override
  public int points() {
    return points.layout().localSize();
  }

  @Override
  public List<VtkArray> arrays() {
    return arrays;
  }
}
