package org.cochain.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.Layout;

/**
 * The built-in meshes: squares or cubes, each cut into the simplices around its main diagonal
 * (Kuhn's triangulation). Each rank generates a share of them.
 */
public final class BoxMesh {
  private static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax", "zmin", "zmax");

  /**
   * A notched shape is [-1, 1]^d less the unit box at its highest corner; the others are [0, 1]^d.
   */
  private enum Shape {
    SQUARE(2, false),
    LSHAPE(2, true),
    CUBE(3, false),
    FICHERA(3, true);

    private final int dimension;
    private final boolean isNotched;

    Shape(int dimension, boolean isNotched) {
      this.dimension = dimension;
      this.isNotched = isNotched;
    }
  }

  /** The names, as a message lists them. */
  public static final String NAMES = "square:N, lshape:N, cube:N, fichera:N";

  private static final Pattern NAME = Pattern.compile("(square|lshape|cube|fichera):(.*)");

  /** Keeps the edges of a rank's cells, six to a tetrahedron, within one array. */
  private static final double MAX_CELLS_PER_RANK = 3e8;

  private final Shape shape;
  private final int perUnit;
  private final int perSide;
  private final int[][] axisOrders;
  private final MeshPiece piece;

  private BoxMesh(String name, Shape shape, int perUnit) {
    this.shape = shape;
    this.perUnit = perUnit;
    perSide = shape.isNotched ? 2 * perUnit : perUnit;
    axisOrders =
        shape.dimension == 2
            ? new int[][] {{0, 1}, {1, 0}}
            : new int[][] {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    List<String> boundaries = new ArrayList<>(SIDES.subList(0, 2 * shape.dimension));
    if (shape.isNotched) {
      boundaries.add("notch");
    }
    piece =
        new MeshPiece(
            name,
            new NodeTable(),
            new ElementList(shape.dimension),
            new ElementList(shape.dimension - 1),
            Tags.named("region", List.of("domain")),
            Tags.named("boundary", boundaries));
  }

  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  /** This rank's share of a mesh such as {@code cube:16}. */
  public static MeshPiece generate(Communicator communicator, String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches() || !parts.group(2).matches("0*[1-9][0-9]{0,7}")) {
      throw new BadInputException(
          "'%s' is not a built-in mesh; they are %s, with a whole number N from 1", name, NAMES);
    }
    BoxMesh mesh =
        new BoxMesh(
            name,
            Shape.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
            Integer.parseInt(parts.group(2)));
    double boxes = Math.pow(mesh.perSide, mesh.shape.dimension);
    double ranksNeeded = Math.ceil(boxes * mesh.axisOrders.length / MAX_CELLS_PER_RANK);
    if (ranksNeeded > communicator.size()) {
      throw new BadInputException(
          "%s has too many cells for %d ranks: it needs at least %.0f",
          name, communicator.size(), ranksNeeded);
    }
    Layout share = Layout.even(communicator, Math.round(boxes));
    for (long box = share.first(); box < share.first() + share.localSize(); box++) {
      mesh.addBox(box);
    }
    return mesh.piece;
  }

  private void addBox(long box) {
    int[] lowest = {
      (int) (box % perSide), (int) (box / perSide % perSide), (int) (box / perSide / perSide)
    };
    if (isInNotch(lowest)) {
      return;
    }
    int dimension = shape.dimension;
    long[] labels = new long[dimension + 1];
    for (int cell = 0; cell < axisOrders.length; cell++) {
      int[] axes = axisOrders[cell];
      int[] point = lowest.clone();
      labels[0] = addNode(point);
      for (int step = 0; step < dimension; step++) {
        point[axes[step]]++;
        labels[step + 1] = addNode(point);
      }
      piece.cells().add(1 + box * axisOrders.length + cell, 0, labels);
      // Two sides of a Kuhn simplex lie on its box: those without its first and its last corner.
      addIfOnBoundary(lowest, axes[0], 1, Arrays.copyOfRange(labels, 1, dimension + 1));
      addIfOnBoundary(lowest, axes[dimension - 1], -1, labels);
    }
  }

  private void addIfOnBoundary(int[] box, int axis, int direction, long[] labels) {
    int[] neighbour = box.clone();
    neighbour[axis] += direction;
    if (neighbour[axis] < 0 || neighbour[axis] == perSide) {
      piece.facets().add(0, 2 * axis + (direction > 0 ? 1 : 0), labels);
    } else if (isInNotch(neighbour)) {
      piece.facets().add(0, 2 * shape.dimension, labels);
    }
  }

  private boolean isInNotch(int[] box) {
    return box[0] >= perUnit && box[1] >= perUnit && (shape.dimension == 2 || box[2] >= perUnit);
  }

  private long addNode(int[] point) {
    long label = 1 + point[0] + (perSide + 1L) * (point[1] + (perSide + 1L) * point[2]);
    piece
        .nodes()
        .add(
            label,
            position(point[0]),
            position(point[1]),
            shape.dimension == 2 ? 0 : position(point[2]));
    return label;
  }

  private double position(int index) {
    return (double) (index - (perSide - perUnit)) / perUnit;
  }
}
