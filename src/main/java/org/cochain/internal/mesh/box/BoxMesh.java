package org.cochain.internal.mesh.box;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.Capacity;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.SideTag;

/**
 * The built-in meshes: squares or cubes, whole or each cut into the simplices around its main
 * diagonal (Kuhn's triangulation). Each rank generates a share of them.
 */
public final class BoxMesh {
  /** The names of the sides of a box: the low and the high one for each axis. */
  public static final List<String> SIDES = List.of("xmin", "xmax", "ymin", "ymax", "zmin", "zmax");

  /** A notched kind is [-1, 1]^d less the unit box at its highest corner; others are [0, 1]^d. */
  private enum Kind {
    SQUARE(Shape.TRIANGLE, false),
    LSHAPE(Shape.TRIANGLE, true),
    CUBE(Shape.TETRAHEDRON, false),
    FICHERA(Shape.TETRAHEDRON, true),
    QUADSQUARE(Shape.QUADRILATERAL, false),
    HEXCUBE(Shape.HEXAHEDRON, false);

    private final Shape shape;
    private final boolean isNotched;

    Kind(Shape shape, boolean isNotched) {
      this.shape = shape;
      this.isNotched = isNotched;
    }
  }

  /** The names, as a message lists them. */
  public static final String NAMES =
      "square:N, lshape:N, cube:N, fichera:N, quadsquare:N, hexcube:N";

  private static final Pattern NAME =
      Pattern.compile("(square|lshape|cube|fichera|quadsquare|hexcube):(.*)");

  private final Shape shape;
  private final int dimension;
  private final int perUnit;
  private final int perSide;

  /** The cells of one box. A corner of the box has a bit for each axis along which it is high. */
  private final int[][] cellsOfBox;

  private final Nodes nodes = new Nodes();
  private final Cells cells = new Cells(0);

  private BoxMesh(Kind kind, int perUnit) {
    shape = kind.shape;
    dimension = shape.dimension();
    this.perUnit = perUnit;
    perSide = kind.isNotched ? 2 * perUnit : perUnit;
    cellsOfBox =
        switch (shape) {
          case TRIANGLE -> new int[][] {{0, 1, 3}, {0, 2, 3}};
          case QUADRILATERAL -> new int[][] {{0, 1, 3, 2}};
          case HEXAHEDRON -> new int[][] {{0, 1, 3, 2, 4, 5, 7, 6}};
          default ->
              new int[][] {
                {0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}
              };
        };
  }

  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  public static int dimensionOf(String name) {
    return named(name).dimension;
  }

  /** Collective. This rank's share of a mesh such as {@code cube:16}. */
  public static MeshSource generate(Communicator communicator, String name) {
    BoxMesh mesh = named(name);
    double count = mesh.cellCount();
    // The cells as generated stay beside those that are partitioned, without their topology.
    Capacity.require(communicator, name, Map.of(mesh.shape, count), count / 2);
    Layout share = Layout.even(communicator, Math.round(Math.pow(mesh.perSide, mesh.dimension)));
    for (long box = share.first(); box < share.first() + share.localSize(); box++) {
      mesh.addBox(box);
    }
    List<String> boundaries = new ArrayList<>(SIDES.subList(0, 2 * mesh.dimension));
    if (mesh.isNotched()) {
      boundaries.add("notch");
    }
    MeshInfo info =
        MeshInfo.ofOneRegion(name, mesh.dimension, boundaries)
            .withGenerationsPerLevel(mesh.dimension);
    return new MeshSource(
        new MeshPiece(communicator, info, mesh.nodes, mesh.cells),
        IntStream.range(0, mesh.cells.size()).mapToLong(mesh.cells::id).toArray(),
        List.of());
  }

  /** Nothing unless the name is that of a built-in mesh with so many cells and an even N. */
  public static Optional<BoxHalving> halving(String name, long cellCount) {
    return Optional.of(name)
        .filter(BoxMesh::isName)
        .map(BoxMesh::named)
        .filter(mesh -> mesh.perUnit % 2 == 0 && mesh.cellCount() == (double) cellCount)
        .map(
            mesh ->
                new BoxHalving(
                    name.replaceFirst(":.*", ":" + mesh.perUnit / 2),
                    mesh.perSide,
                    mesh.shape,
                    mesh.cellsOfBox));
  }

  private static BoxMesh named(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches() || !parts.group(2).matches("0*[1-9][0-9]{0,7}")) {
      throw new BadInputException(
          "'%s' is not a built-in mesh; they are %s, with a whole number N from 1", name, NAMES);
    }
    return new BoxMesh(
        Kind.valueOf(parts.group(1).toUpperCase(Locale.ROOT)), Integer.parseInt(parts.group(2)));
  }

  private boolean isNotched() {
    return perSide > perUnit;
  }

  private double cellCount() {
    return (Math.pow(perSide, dimension) - (isNotched() ? Math.pow(perUnit, dimension) : 0))
        * cellsOfBox.length;
  }

  private void addBox(long box) {
    int[] lowest = {
      (int) (box % perSide), (int) (box / perSide % perSide), (int) (box / perSide / perSide)
    };
    if (isInNotch(lowest)) {
      return;
    }
    int[] nodeAt = new int[1 << dimension];
    Arrays.setAll(
        nodeAt,
        bits ->
            addNode(lowest[0] + (bits & 1), lowest[1] + (bits >> 1 & 1), lowest[2] + (bits >> 2)));
    int[] boundaries = new int[2 * dimension];
    Arrays.setAll(boundaries, face -> boundaryAt(lowest, face));
    boolean isInside = Arrays.stream(boundaries).allMatch(group -> group < 0);
    for (int cell = 0; cell < cellsOfBox.length; cell++) {
      int[] corners = cellsOfBox[cell];
      int[] tags = isInside ? SideTag.NONE : sideTags(corners, boundaries);
      cells.add(
          new Cell(shape, corners, 1 + box * cellsOfBox.length + cell, 0, tags)
              .renumbered(bits -> nodeAt[bits]));
    }
  }

  /** The boundary group of a box's face, which is numbered as in {@link #SIDES}, or -1. */
  private int boundaryAt(int[] box, int face) {
    int[] neighbour = box.clone();
    neighbour[face / 2] += face % 2 == 0 ? -1 : 1;
    if (neighbour[face / 2] < 0 || neighbour[face / 2] == perSide) {
      return face;
    }
    return isInNotch(neighbour) ? 2 * dimension : -1;
  }

  private int[] sideTags(int[] corners, int[] boundaries) {
    IntArrayList tags = new IntArrayList();
    for (int side = 0; side < shape.sides().length; side++) {
      for (int face = 0; face < boundaries.length; face++) {
        boolean liesOnFace = boundaries[face] >= 0;
        for (int corner : shape.sides()[side]) {
          liesOnFace &= (corners[corner] >> (face / 2) & 1) == face % 2;
        }
        if (liesOnFace) {
          tags.add(SideTag.of(side, boundaries[face]));
        }
      }
    }
    return tags.toIntArray();
  }

  private boolean isInNotch(int[] box) {
    return box[0] >= perUnit && box[1] >= perUnit && (dimension == 2 || box[2] >= perUnit);
  }

  /** With these generations, bisection starts at the main diagonals and keeps Kuhn's shapes. */
  private int addNode(int i, int j, int k) {
    long label = 1 + i + (perSide + 1L) * (j + (perSide + 1L) * k);
    double[] position = {position(i), position(j), dimension == 2 ? 0 : position(k)};
    return nodes.add(new Node(label, position, 0, Node.Birth.root(-(i + j + k))));
  }

  private double position(int index) {
    return (double) (index - (perSide - perUnit)) / perUnit;
  }
}
