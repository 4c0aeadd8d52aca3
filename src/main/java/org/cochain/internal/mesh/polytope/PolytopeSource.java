package org.cochain.internal.mesh.polytope;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Indices;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.partition.CoordinateBisection;

/**
 * A rank's share of some polytopes as they were read or generated, neither checked nor partitioned.
 *
 * @param info without boundary tags, the sides of the bounding box will give them
 */
public record PolytopeSource(
    Communicator communicator, MeshInfo info, List<Polytope> cells, List<String> warnings) {
  /** The labels of a facet that has a tag. */
  public record Marker(long[] labels, int group) {}

  /** Collective. Gives equal points the same number, which does not depend on the ranks. */
  public static IndexScatter places(Communicator communicator, List<double[]> points) {
    Keys keys = new Keys();
    for (double[] point : points) {
      // Adding zero turns -0 into 0.
      long[] bits =
          DoubleStream.of(point).mapToLong(x -> Double.doubleToLongBits(x + 0.0)).toArray();
      // The first word divides the keys among the ranks, so it must vary even on a grid.
      keys.add(
          HashCommon.murmurHash3(
              bits[0] + HashCommon.murmurHash3(bits[1] + HashCommon.murmurHash3(bits[2]))),
          bits[0],
          bits[1],
          bits[2]);
    }
    return KeyNumbering.of(communicator, keys);
  }

  /** Collective. Passes the markers' tags to the sides with the same corners. */
  public PolytopeSource marked(List<Marker> markers) {
    Keys keys = new Keys();
    markers.forEach(marker -> keys.add(LongStream.of(marker.labels).distinct().sorted().toArray()));
    cells.forEach(cell -> cell.sides().forEach(side -> keys.add(cell.key(side.corners()))));
    IndexScatter facets = KeyNumbering.of(communicator, keys);
    long[] groups =
        facets.combine(
            i -> i < markers.size() ? markers.get(i).group : Polytope.UNTAGGED, Reduction.MAX);
    long[] isSide = facets.combine(i -> i < markers.size() ? 0 : 1, Reduction.MAX);
    long strays = communicator.sum(Indices.where(markers.size(), i -> isSide[i] == 0).length);
    List<Polytope> tagged = new ArrayList<>();
    int next = markers.size();
    for (Polytope cell : cells) {
      List<Polytope.Side> sides = new ArrayList<>();
      for (Polytope.Side side : cell.sides()) {
        sides.add(new Polytope.Side(side.corners(), (int) groups[next++]));
      }
      tagged.add(cell.withSides(sides));
    }
    List<String> remarks = new ArrayList<>(warnings);
    if (strays > 0) {
      remarks.add(
          info.source()
              + ": "
              + strays
              + " tagged facets are no side of any cell, and are passed over");
    }
    return new PolytopeSource(communicator, info, tagged, List.copyOf(remarks));
  }

  /** Multiplies the coordinates by one factor, or by one for each axis. */
  public PolytopeSource scaled(double[] factors) {
    double[] byAxis = MeshPiece.factorsByAxis(factors, info.dimension());
    UnaryOperator<double[]> move =
        x -> new double[] {x[0] * byAxis[0], x[1] * byAxis[1], x[2] * byAxis[2]};
    List<Polytope> moved = cells.stream().map(cell -> cell.moved(move)).toList();
    return new PolytopeSource(communicator, info, moved, warnings);
  }

  /**
   * Collective. Checks the cells, and divides them by coordinate bisection, weighted by their
   * sides.
   */
  public PolytopeMesh distribute() {
    List<Polytope> checked =
        communicator.agreeOn(
            () -> cells.stream().map(cell -> PolytopeChecks.oriented(info, cell)).toList());
    double[] centres = new double[3 * checked.size()];
    Arrays.setAll(
        centres,
        i ->
            Stream.of(checked.get(i / 3).points())
                .mapToDouble(x -> x[i % 3])
                .average()
                .orElseThrow());
    long[] weights = checked.stream().mapToLong(cell -> cell.sides().size()).toArray();
    int[] part = CoordinateBisection.partition(communicator, centres, weights, communicator.size());
    Outbox outbox = new Outbox();
    for (int cell = 0; cell < part.length; cell++) {
      checked.get(cell).write(outbox.to(part[cell]));
    }
    List<Polytope> own = new ArrayList<>();
    communicator.exchange(outbox).forEachRecord(in -> own.add(Polytope.read(in)));
    return new PolytopeMesh(new PolytopeSource(communicator, info, own, warnings));
  }
}
