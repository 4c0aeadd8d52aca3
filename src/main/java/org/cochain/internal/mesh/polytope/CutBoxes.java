package org.cochain.internal.mesh.polytope;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.Capacity;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.Vectors;

/**
 * The built-in polytopes: the boxes of a grid on the unit square or cube, cut by planes. The plane
 * ones are those of Boon and Nilsson, Nodal auxiliary space preconditioners for mixed virtual
 * element methods, section 5. They are cut in units of a box, where the points are exact.
 */
public final class CutBoxes {
  /** The names, as a message lists them. */
  public static final String NAMES = "polysquare:N, slivers:EPS, polycube:N, cutcube:N";

  private static final Pattern NAME = Pattern.compile("(polysquare|slivers|polycube|cutcube):(.*)");
  private static final int SLIVER_GRID = 8;
  private static final double BYTES_PER_CELL = 2500;

  private final int dimension;
  private final int perSide;
  private final int cellsPerBox;

  /** The planes through the box at a corner. */
  private final Function<double[], Stream<Convex.Plane>> planes;

  private final Map<List<Double>, Polytope.Corner> corners = new LinkedHashMap<>();

  private CutBoxes(
      int dimension,
      int perSide,
      int cellsPerBox,
      Function<double[], Stream<Convex.Plane>> planes) {
    this.dimension = dimension;
    this.perSide = perSide;
    this.cellsPerBox = cellsPerBox;
    this.planes = planes;
  }

  public static boolean isName(String name) {
    return NAME.matcher(name).matches();
  }

  /** Collective. This rank's share of a mesh such as {@code polysquare:16}. */
  public static PolytopeSource generate(Communicator communicator, String name) {
    String size = name.substring(name.indexOf(':') + 1);
    CutBoxes boxes =
        switch (name.substring(0, name.indexOf(':'))) {
          case "polysquare" -> new CutBoxes(2, count(name, size), 9, CutBoxes::diagonals);
          case "slivers" -> slivers(gap(name, size));
          case "polycube" -> new CutBoxes(3, count(name, size), 1, at -> Stream.empty());
          default -> new CutBoxes(3, count(name, size), 4, CutBoxes::slopes);
        };
    return boxes.share(communicator, name);
  }

  private static int count(String name, String text) {
    if (!text.matches("0*[1-9]\\d{0,8}")) {
      throw new BadInputException("the size in %s must be a positive whole number", name);
    }
    return Integer.parseInt(text);
  }

  private static double gap(String name, String text) {
    double gap = text.matches("\\d*\\.?\\d+([eE][+-]?\\d+)?") ? Double.parseDouble(text) : -1;
    if (gap != 0 && !(gap >= 1e-12 && gap < 0.5)) {
      throw new BadInputException("the gap in %s must be 0, or lie between 1e-12 and 0.5", name);
    }
    return gap;
  }

  /** Two lines beside each diagonal of a square. */
  private static Stream<Convex.Plane> diagonals(double[] corner) {
    return Stream.concat(
        parallel(corner, new double[] {1, 1, 0}, 0.75, 1.25),
        parallel(corner, new double[] {1, -1, 0}, -0.25, 0.25));
  }

  /** Three planes across the main diagonal of a cube. */
  private static Stream<Convex.Plane> slopes(double[] corner) {
    return parallel(corner, new double[] {1, 1, 1}, 0.5, 1.5, 2.5);
  }

  private static Stream<Convex.Plane> parallel(
      double[] corner, double[] normal, double... heights) {
    return DoubleStream.of(heights)
        .mapToObj(height -> new Convex.Plane(normal, Vectors.dot(normal, corner) + height));
  }

  /**
   * Diamonds around the centre through the midpoints of the edges, and then a line just above the
   * middle.
   */
  private static CutBoxes slivers(double gap) {
    double middle = SLIVER_GRID / 2.0;
    return new CutBoxes(
        2,
        SLIVER_GRID,
        4,
        at ->
            Stream.concat(
                (at[0] < middle) == (at[1] < middle)
                    ? parallel(at, new double[] {1, 1, 0}, 0.5, 1.5)
                    : parallel(at, new double[] {1, -1, 0}, -0.5, 0.5),
                Stream.of(new Convex.Plane(new double[] {0, 1, 0}, middle + gap * SLIVER_GRID))));
  }

  private PolytopeSource share(Communicator communicator, String name) {
    double boxes = Math.pow(perSide, dimension);
    Capacity.require(communicator, name, boxes * cellsPerBox, BYTES_PER_CELL * (dimension - 1));
    Layout share = Layout.even(communicator, Math.round(boxes));
    List<Polytope> cells = new ArrayList<>();
    for (long box = share.first(); box < share.first() + share.localSize(); box++) {
      for (Convex part : partsOf(box)) {
        List<List<Polytope.Corner>> loops =
            part.loops().stream().map(loop -> loop.stream().map(this::cornerAt).toList()).toList();
        cells.add(Polytope.of(cells.size(), 0, dimension, loops));
      }
    }
    long[] labels =
        PolytopeSource.places(
                communicator, corners.values().stream().map(Polytope.Corner::point).toList())
            .indices();
    long first = communicator.sumBefore(cells.size());
    cells.replaceAll(
        cell ->
            new Polytope(
                first + cell.number(),
                0,
                LongStream.of(cell.labels()).map(local -> labels[(int) local]).toArray(),
                cell.points(),
                cell.sides()));
    MeshInfo info = MeshInfo.ofOneRegion(name, dimension, List.of());
    return new PolytopeSource(communicator, info, cells, List.of());
  }

  /** Its label is its place among this rank's. */
  private Polytope.Corner cornerAt(double[] x) {
    return corners.computeIfAbsent(
        List.of(x[0] + 0.0, x[1] + 0.0, x[2] + 0.0),
        key ->
            new Polytope.Corner(
                corners.size(), new double[] {x[0] / perSide, x[1] / perSide, x[2] / perSide}));
  }

  private List<Convex> partsOf(long box) {
    long line = box / perSide;
    long plane = line / perSide;
    double[] corner = {(double) (box % perSide), (double) (line % perSide), (double) plane};
    List<Convex> parts = List.of(Convex.box(dimension, corner));
    for (Convex.Plane cut : planes.apply(corner).toList()) {
      parts = parts.stream().flatMap(part -> part.cut(cut)).toList();
    }
    return parts;
  }
}
