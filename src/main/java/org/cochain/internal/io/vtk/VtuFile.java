package org.cochain.internal.io.vtk;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.polytope.Polytope;
import org.cochain.internal.mesh.polytope.PolytopeSource;

/**
 * Reads polygons or polyhedra from VTK's XML formats. Every rank reads a share of the points and of
 * the cells. All is collective.
 */
public final class VtuFile {
  /** A plane mesh may vary in z by this share of its size. */
  private static final double FLATNESS = 1e-6;

  private final Communicator communicator;
  private final Path path;
  private final List<VtuOutline.Piece> pieces;
  private final Layout points;
  private final List<String> warnings = new ArrayList<>();

  private VtuFile(Communicator communicator, Path path) {
    this.communicator = communicator;
    this.path = path;
    pieces = communicator.agreeOn(() -> VtuOutline.of(path));
    points = Layout.even(communicator, pieces.stream().mapToLong(VtuOutline.Piece::points).sum());
  }

  public static boolean isName(String name) {
    return name.matches("(?is).*\\.p?vtu(\\.gz)?");
  }

  public static PolytopeSource read(Communicator communicator, Path path) {
    return new VtuFile(communicator, path).read();
  }

  private PolytopeSource read() {
    List<VtuCells.Loops> all = communicator.agreeOn(this::readCells);
    int dimension =
        (int)
            communicator.allReduce(
                all.stream().mapToInt(VtuCells.Loops::dimension).max().orElse(0), Reduction.MAX);
    if (dimension < 2) {
      throw new BadInputException("%s has no polygons or polyhedra", path);
    }
    boolean hasTags = pieces.stream().anyMatch(piece -> VtuCells.tags(piece).isPresent());
    List<VtuCells.Loops> solid =
        all.stream().filter(cell -> cell.dimension() == dimension).toList();
    List<VtuCells.Loops> facets =
        all.stream().filter(cell -> hasTags && cell.dimension() == dimension - 1).toList();
    int[] regions = distinctTags(solid);
    int[] boundaries = distinctTags(facets);
    Map<Long, Polytope.Corner> corners =
        corners(Stream.concat(solid.stream(), facets.stream()), dimension);
    Function<long[], List<Polytope.Corner>> resolve =
        loop ->
            LongStream.of(loop)
                .mapToObj(point -> Objects.requireNonNull(corners.get(point)))
                .toList();
    PolytopeSource source =
        new PolytopeSource(
            communicator,
            new MeshInfo(
                path.toString(),
                dimension,
                hasTags ? tags("region", regions) : Tags.named("region", List.of("domain")),
                tags("boundary", boundaries),
                0),
            solid.stream()
                .map(
                    cell ->
                        Polytope.of(
                            cell.number(),
                            Arrays.binarySearch(regions, cell.tag()),
                            dimension,
                            cell.loops().stream().map(resolve).toList()))
                .toList(),
            warnings);
    return boundaries.length == 0
        ? source
        : source.marked(
            facets.stream()
                .map(
                    facet ->
                        new PolytopeSource.Marker(
                            resolve.apply(facet.loops().get(0)).stream()
                                .mapToLong(Polytope.Corner::label)
                                .toArray(),
                            Arrays.binarySearch(boundaries, facet.tag())))
                .toList());
  }

  private List<VtuCells.Loops> readCells() {
    Layout share =
        Layout.even(communicator, pieces.stream().mapToLong(VtuOutline.Piece::cells).sum());
    List<VtuCells.Loops> cells = new ArrayList<>();
    long firstCell = 0;
    long firstPoint = 0;
    for (VtuOutline.Piece piece : pieces) {
      long from = Math.max(0, share.first() - firstCell);
      long to = Math.min(piece.cells(), share.first() + share.localSize() - firstCell);
      if (from < to) {
        cells.addAll(new VtuCells(piece, from, to, firstCell, firstPoint).read());
      }
      firstCell += piece.cells();
      firstPoint += piece.points();
    }
    return cells;
  }

  private List<double[]> readPoints() {
    List<double[]> own = new ArrayList<>();
    long firstPoint = 0;
    for (VtuOutline.Piece piece : pieces) {
      long from = Math.max(0, points.first() - firstPoint);
      long to = Math.min(piece.points(), points.first() + points.localSize() - firstPoint);
      if (from < to) {
        VtuArray array = piece.required("Points");
        long width = array.tag().count("NumberOfComponents", "3");
        if (width != 2 && width != 3) {
          throw array.error("it has " + width + " components, but needs 3");
        }
        double[] values = array.reals(width * from, width * to);
        for (int at = 0; at < values.length; at += (int) width) {
          own.add(new double[] {values[at], values[at + 1], width == 3 ? values[at + 2] : 0});
        }
      }
      firstPoint += piece.points();
    }
    return own;
  }

  /**
   * The corner of each point that some cells use. Equal points are one vertex, with the lowest of
   * their numbers as its label.
   */
  private Map<Long, Polytope.Corner> corners(Stream<VtuCells.Loops> cells, int dimension) {
    List<double[]> own = communicator.agreeOn(this::readPoints);
    IndexScatter places = PolytopeSource.places(communicator, own);
    long[] labels = places.combine(point -> points.first() + point, Reduction.MIN);
    long repeated = points.globalSize() - places.layout().globalSize();
    if (repeated > 0 && pieces.size() == 1) {
      warnings.add(
          path
              + ": "
              + repeated
              + " points repeat others and are joined with them, which closes any slit");
    }
    long[] used =
        cells
            .flatMap(cell -> cell.loops().stream())
            .flatMapToLong(LongStream::of)
            .distinct()
            .toArray();
    Map<Long, Polytope.Corner> corners = new HashMap<>();
    new IndexScatter(points, used)
        .fetch(
            (point, out) ->
                DoubleStream.of(own.get(point)).forEach(out.put(labels[point])::putDouble),
            (place, in) ->
                corners.put(
                    used[place],
                    new Polytope.Corner(
                        in.nextLong(),
                        new double[] {in.nextDouble(), in.nextDouble(), in.nextDouble()})));
    if (dimension == 2) {
      flatten(corners.values());
    }
    return corners;
  }

  private void flatten(Collection<Polytope.Corner> corners) {
    BoundingBox box =
        BoundingBox.around(
            communicator,
            corners.stream().flatMapToDouble(corner -> DoubleStream.of(corner.point())).toArray());
    if (box.extent(2) > FLATNESS * box.longestSide()) {
      throw new BadInputException(
          "%s has no solid cells, and its surface is not in a plane of constant z", path);
    }
    corners.forEach(corner -> corner.point()[2] = 0);
  }

  private int[] distinctTags(List<VtuCells.Loops> cells) {
    Message all =
        communicator.shareAll(
            out -> cells.stream().mapToInt(VtuCells.Loops::tag).distinct().forEach(out::put));
    return IntStream.generate(all::nextInt).limit(all.size()).distinct().sorted().toArray();
  }

  private static Tags tags(String kind, int[] numbers) {
    return new Tags(
        kind,
        IntStream.of(numbers).mapToObj(tag -> new int[] {tag}).toArray(int[][]::new),
        Map.of());
  }
}
