package org.cochain.internal.mesh.polytope;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.BoundingBox;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.box.BoxMesh;

/**
 * Checked polytopes on their ranks, with the numbers of their entities and the tags of their sides.
 */
public final class PolytopeMesh {
  /** A side lies in one of the bounding box if it is this close, as a share of the box's size. */
  private static final double ON_BOX = 1e-10;

  private final Communicator communicator;
  private final MeshInfo info;
  private final List<Polytope> cells;
  private final BoundingBox box;
  private final boolean hasOwnTags;
  private final Map<Integer, PolytopeEntities> entities = new HashMap<>();

  /** The number of cells at each local facet. */
  private final double[] neighbours;

  private final List<String> warnings;

  /** Collective. */
  PolytopeMesh(PolytopeSource source) {
    communicator = source.communicator();
    cells = source.cells();
    MeshInfo given = source.info();
    hasOwnTags = given.boundaries().groups().length > 0;
    Tags walls = Tags.named("boundary", BoxMesh.SIDES.subList(0, 2 * given.dimension()));
    info =
        hasOwnTags
            ? given
            : new MeshInfo(given.source(), given.dimension(), given.regions(), walls, 0);
    Stream<double[]> points = cells.stream().flatMap(cell -> Stream.of(cell.points()));
    box = BoundingBox.around(communicator, points.flatMapToDouble(DoubleStream::of).toArray());
    neighbours = sumOverSides((cell, side) -> 1);
    double[] turns = sumOverSides(Polytope::orientation);
    communicator.agree(() -> requireConforming(turns));
    warnings = Stream.concat(source.warnings().stream(), Cracks.warning(this).stream()).toList();
  }

  private double[] sumOverSides(ToIntBiFunction<Polytope, Polytope.Side> term) {
    PolytopeEntities facets = entities(dimension() - 1);
    double[] sums = new double[facets.halo().size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int side = 0; side < facets.ofCell()[cell].length; side++) {
        sums[facets.ofCell()[cell][side]] +=
            term.applyAsInt(cells.get(cell), cells.get(cell).sides().get(side));
      }
    }
    facets.halo().total(sums);
    return sums;
  }

  private void requireConforming(double[] turns) {
    int[][] facets = entities(dimension() - 1).ofCell();
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int facet : facets[cell]) {
        if (neighbours[facet] > 2 || Math.abs(turns[facet]) > 1) {
          throw error(
              cell,
              neighbours[facet] > 2
                  ? "has a side that " + (int) neighbours[facet] + " cells share"
                  : "overlaps the cell with which it shares a side");
        }
      }
    }
  }

  /** A fault of one of this rank's cells. */
  public BadInputException error(int cell, String fault) {
    return PolytopeChecks.error(info.source(), cells.get(cell), fault);
  }

  public Communicator communicator() {
    return communicator;
  }

  public MeshInfo info() {
    return info;
  }

  public int dimension() {
    return info.dimension();
  }

  /** This rank's. */
  public List<Polytope> cells() {
    return cells;
  }

  public BoundingBox boundingBox() {
    return box;
  }

  public List<String> warnings() {
    return warnings;
  }

  /** Collective when first asked for. */
  public PolytopeEntities entities(int degree) {
    Function<Polytope, Stream<long[]>> keys =
        cell ->
            degree == dimension()
                ? Stream.of(new long[] {cell.number()})
                : Stream.of(cell.entities(degree)).map(cell::key);
    return entities.computeIfAbsent(degree, key -> PolytopeEntities.of(communicator, cells, keys));
  }

  public boolean isOuter(int cell, int side) {
    return neighbours[entities(dimension() - 1).ofCell()[cell][side]] == 1;
  }

  /** The group of a side's tag, or {@link Polytope#UNTAGGED}. */
  public int group(int cell, int side) {
    Polytope.Side own = cells.get(cell).sides().get(side);
    if (hasOwnTags || !isOuter(cell, side)) {
      return own.group();
    }
    double[][] points = cells.get(cell).points(own.corners());
    return IntStream.range(0, 2 * dimension())
        .filter(wall -> Stream.of(points).allMatch(x -> isOnWall(x, wall)))
        .findFirst()
        .orElse(Polytope.UNTAGGED);
  }

  private boolean isOnWall(double[] x, int wall) {
    int axis = wall / 2;
    double[] corner = wall % 2 == 0 ? box.low() : box.high();
    return Math.abs(x[axis] - corner[axis]) <= ON_BOX * box.extent(axis);
  }

  /** Collective. The vertices' coordinates, axis by axis. */
  public List<Vector> coordinates() {
    PolytopeEntities vertices = entities(0);
    double[][] axes = new double[dimension()][vertices.halo().size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int corner = 0; corner < vertices.ofCell()[cell].length; corner++) {
        for (int axis = 0; axis < axes.length; axis++) {
          axes[axis][vertices.ofCell()[cell][corner]] = cells.get(cell).points()[corner][axis];
        }
      }
    }
    return Stream.of(axes)
        .map(
            axis ->
                Vector.wrap(vertices.layout(), Arrays.copyOf(axis, vertices.layout().localSize())))
        .toList();
  }
}
