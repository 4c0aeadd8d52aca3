package org.cochain.internal.io.mesh;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.Curve;
import org.cochain.internal.mesh.Lattice;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives the cells of a file their curves. If any cannot be had, all cells stay straight, since the
 * mesh would otherwise have gaps. All is collective.
 */
public final class CurvedCells {
  public static final String AS_STRAIGHT =
      "curved cells are read by their corners, as straight ones, since ";

  /**
   * A point that misses the straight cell by less than this share of its size does so by rounding.
   */
  private static final double STRAIGHT = 1e-10;

  private final MeshPiece piece;
  private final List<FileElement> listed;
  private final NodeField field;
  private final Map<Lattice, int[]> gmshOrders = new HashMap<>();

  /** Takes the cells as the file lists them, in the piece's order. */
  CurvedCells(MeshPiece piece, List<FileElement> listed, NodeField field) {
    this.piece = piece;
    this.listed = listed;
    this.field = field;
  }

  MeshPiece read(MeshScatter scatter, Consumer<String> warnings) {
    if (field.source() == NodeField.Source.NONE) {
      return piece;
    }
    try {
      MeshPiece curved = withPoints(points(scatter));
      piece.communicator().agree(() -> requireUnfolded(curved));
      return curved;
    } catch (BadInputException reason) {
      warnings.accept(AS_STRAIGHT + reason.getMessage());
      return piece;
    }
  }

  /** For each cell, the position of each point of its lattice; none for one that is not given. */
  private IntFunction<double[][]> points(MeshScatter scatter) {
    if (field.source() == NodeField.Source.UNKNOWN
        || piece.countShapes().containsKey(Shape.PYRAMID)) {
      throw new BadInputException(
          "the mesh has pyramids, or nodes of a kind that is not supported");
    }
    if (field.source() == NodeField.Source.IN_CELLS) {
      return cell ->
          IntStream.range(0, lattice(cell).size())
              .map(index -> 3 * (listed.get(cell).corners().length + index))
              .mapToObj(at -> Arrays.copyOfRange(listed.get(cell).positions(), at, at + 3))
              .toArray(double[][]::new);
    }
    long[][] numbers =
        field.source() == NodeField.Source.GMSH
            ? IntStream.range(0, listed.size()).mapToObj(this::gmshNumbers).toArray(long[][]::new)
            : mfemNumbers();
    Nodes known =
        scatter.fetch(
            Stream.of(numbers).flatMapToLong(LongStream::of).filter(number -> number >= 0));
    return cell ->
        LongStream.of(numbers[cell])
            .mapToObj(
                number -> {
                  if (number >= 0 && known.indexOf(number) < 0) {
                    throw new BadInputException(
                        "element %d uses node %d, which the file does not define",
                        listed.get(cell).id(), number);
                  }
                  return number < 0
                      ? FileElement.NO_POSITIONS
                      : known.position(known.indexOf(number));
                })
            .toArray(double[][]::new);
  }

  private Lattice lattice(int cell) {
    Shape shape = piece.cells().shape(cell);
    int order = Math.max(1, field.order());
    while (Lattice.of(shape, order).size() < shape.corners() + listed.get(cell).others().length) {
      order++;
    }
    return Lattice.of(shape, order);
  }

  private long[] gmshNumbers(int cell) {
    int[] places = gmshOrders.computeIfAbsent(lattice(cell), NodeOrder.GMSH::of);
    FileElement element = listed.get(cell);
    long[] numbers = new long[places.length];
    Arrays.fill(numbers, -1);
    for (int k = 0; k < element.others().length; k++) {
      numbers[places[element.corners().length + k]] = element.others()[k];
    }
    return numbers;
  }

  private long[][] mfemNumbers() {
    SharedNodes.Numbers numbers = SharedNodes.of(piece, field);
    if (numbers.total() != field.points()) {
      throw new BadInputException(
          "the nodes have %d points where the mesh needs %d", field.points(), numbers.total());
    }
    return numbers.ofCells();
  }

  private MeshPiece withPoints(IntFunction<double[][]> points) {
    Cells cells = new Cells(listed.size());
    piece
        .communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < listed.size(); cell++) {
                cells.add(piece.cells().get(cell).withCurve(curve(cell, points.apply(cell))));
              }
            });
    return new MeshPiece(piece.communicator(), piece.info(), piece.nodes(), cells);
  }

  private @Nullable Curve curve(int cell, double[][] points) {
    Lattice lattice = lattice(cell);
    Lattice linear = Lattice.of(lattice.shape(), 1);
    int first = piece.cells().node(cell, 0);
    double[][] corners = new double[linear.size()][3];
    for (int corner = 0; corner < corners.length; corner++) {
      piece
          .nodes()
          .vector(
              first,
              piece.cells().node(cell, corner),
              corners[linear.indexOf(linear.stepsOfCorner(corner))]);
    }
    double[][] shifts = new double[points.length][3];
    for (int index = 0; index < points.length; index++) {
      if (points[index].length > 0) {
        double[] straight =
            DenseRows.combination(
                linear.polynomials(lattice.point(index, field.values()), -1), corners);
        for (int axis = 0; axis < piece.info().dimension(); axis++) {
          shifts[index][axis] =
              points[index][axis] - piece.nodes().coordinate(first, axis) - straight[axis];
        }
      }
    }
    if (longest(shifts) <= STRAIGHT * longest(corners)) {
      return null;
    }
    IntStream.range(0, points.length)
        .filter(index -> points[index].length == 0)
        .forEach(index -> blendEdges(lattice, index, shifts));
    return Curve.of(lattice, shifts, field.values());
  }

  private static double longest(double[][] vectors) {
    return Stream.of(vectors).mapToDouble(Vectors::norm).max().orElseThrow();
  }

  /**
   * Fills in the centres of faces and cells, which serendipity elements lack. Each edge adds its
   * offset from the straight cell, fading linearly with the distance from that edge.
   */
  private static void blendEdges(Lattice lattice, int centre, double[][] shifts) {
    Shape shape = lattice.shape();
    for (int dimension = 2; dimension <= shape.dimension() && lattice.order() == 2; dimension++) {
      for (int[] entity : shape.entities(dimension)) {
        if (Arrays.equals(NodeOrder.inside(lattice, dimension, entity), new int[] {centre})) {
          for (int[] edge : shape.entities(1)) {
            if ((Shape.mask(edge) & ~Shape.mask(entity)) == 0) {
              Vectors.addScaled(
                  2.0 / entity.length,
                  shifts[NodeOrder.inside(lattice, 1, edge)[0]],
                  shifts[centre]);
            }
          }
        }
      }
    }
  }

  private static void requireUnfolded(MeshPiece curved) {
    Element element = Element.geometry(curved);
    for (int cell = 0; cell < curved.cells().size(); cell++) {
      if (curved.cells().curve(cell) != null) {
        element.moveTo(cell);
        if (element.handedness() == 0) {
          throw new BadInputException(
              "cell %d folds over itself; Gmsh can mend that with -optimize_ho",
              curved.cells().id(cell));
        }
      }
    }
  }
}
