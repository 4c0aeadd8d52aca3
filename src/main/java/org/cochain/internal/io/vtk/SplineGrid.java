package org.cochain.internal.io.vtk;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.spline.SplineField;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.Shape;

/** The arrays that show a spline on one rank's layers of boxes between the Greville points. */
final class SplineGrid {
  private static final int QUADRILATERAL = 9;
  private static final int HEXAHEDRON = 12;

  private final SplineField u;
  private final List<double[]> nodes;
  private final int line;
  private final int plane;
  private final int boxesInLayer;
  private final int boxes;

  /** The places in the whole grid of this rank's points. */
  private final long[] shown;

  /** The number that this rank's first point has in the file. */
  private final long firstPoint;

  private final long boxesBefore;

  /** Collective. {@code writers} are the ranks whose boxes share a file. */
  SplineGrid(SplineField u, Communicator writers) {
    this.u = u;
    nodes = u.nodes();
    line = nodes.get(0).length;
    plane = isSolid() ? line * nodes.get(1).length : line;
    boxesInLayer = (line - 1) * (isSolid() ? nodes.get(1).length - 1 : 1);
    Layout layers =
        Layout.even(u.space().box().communicator(), nodes.get(nodes.size() - 1).length - 1);
    boxes = Math.multiplyExact(layers.localSize(), boxesInLayer);
    long end = layers.first() + layers.localSize();
    // In a shared file the plane above these layers is the next rank's.
    boolean hasTop = boxes > 0 && (writers.size() == 1 || end == layers.globalSize());
    shown = LongStream.range(layers.first() * plane, (hasTop ? end + 1 : end) * plane).toArray();
    firstPoint = writers.sumBefore(shown.length);
    boxesBefore = writers.sumBefore(boxes);
  }

  private boolean isSolid() {
    return nodes.size() == 3;
  }

  /** Collective. Takes the name of the derivative. */
  VtkPiece with(String derivative) {
    int corners = isSolid() ? 8 : 4;
    return new VtkPiece(
        shown.length,
        boxes,
        List.of(
            VtkArray.reals("Points", "Points", shown.length, 3, this::position),
            VtkArray.integers(
                "Cells",
                "connectivity",
                Math.multiplyExact(corners, boxes),
                i -> corner(i / corners, i % corners)),
            VtkArray.integers("Cells", "offsets", boxes, box -> corners * (boxesBefore + box + 1)),
            VtkArray.bytes("Cells", "types", boxes, box -> isSolid() ? HEXAHEDRON : QUADRILATERAL),
            VtkArray.integers(
                "CellData", "rank", boxes, box -> u.space().box().communicator().rank()),
            values("u", u),
            values(derivative + "_u", u.derivative())));
  }

  private double[] position(int point) {
    int inPlane = (int) (shown[point] % plane);
    double height = nodes.get(nodes.size() - 1)[(int) (shown[point] / plane)];
    return new double[] {
      nodes.get(0)[inPlane % line],
      isSolid() ? nodes.get(1)[inPlane / line] : height,
      isSolid() ? height : 0
    };
  }

  private long corner(int box, int corner) {
    double[] step = Shape.HEXAHEDRON.point(corner);
    int inLayer = box % boxesInLayer;
    int lowest = box / boxesInLayer * plane + inLayer / (line - 1) * line + inLayer % (line - 1);
    return firstPoint + lowest + (long) (step[0] + step[1] * line + step[2] * plane);
  }

  private VtkArray values(String name, SplineField field) {
    List<long[]> bits =
        field.atNodes().stream()
            .map(
                values ->
                    new IndexScatter(values.layout(), shown)
                        .pull(i -> Double.doubleToLongBits(values.values()[i])))
            .toList();
    return VtkArray.reals(
        "PointData",
        name,
        shown.length,
        bits.size() == 1 ? 1 : 3,
        point ->
            Arrays.copyOf(
                bits.stream()
                    .mapToDouble(component -> Double.longBitsToDouble(component[point]))
                    .toArray(),
                3));
  }
}
