package org.cochain.internal.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Nodes;
import org.cochain.internal.mesh.SideTag;

/**
 * What can be said of a whole mesh without regard to its partition. A hanging node would show in
 * the outer area and the Euler characteristic.
 *
 * @param fingerprint a hash of all cells' labels, positions, regions and side tags
 * @param worstShape the largest of longest edge to the power d, over volume
 */
public record MeshFacts(
    long cells,
    long euler,
    long outerSides,
    long taggedSides,
    double volume,
    double outerArea,
    double taggedArea,
    double worstShape,
    long fingerprint) {
  /** Collective. */
  public static MeshFacts of(DistributedMesh mesh) {
    long[] counts = new long[3];
    double[] sizes = new double[3];
    double worstShape = 0;
    MeshPiece piece = mesh.piece();
    Element element = Element.geometry(piece);
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      double volume = volume(element, cell);
      sizes[0] += volume;
      worstShape =
          Math.max(worstShape, Math.pow(longestEdge(piece, cell), mesh.dimension()) / volume);
      counts[2] += hash(piece, cell);
      int[][] sides = mesh.cells().shape(cell).sides();
      for (int side = 0; side < sides.length; side++) {
        boolean[] kinds = {
          mesh.isOuter(cell, side),
          SideTag.groupsOn(side, mesh.cells().sideTags(cell))
              .anyMatch(group -> piece.info().boundaries().firstTag(group) != 0)
        };
        for (int kind = 0; kind < 2; kind++) {
          counts[kind] += kinds[kind] ? 1 : 0;
          sizes[1 + kind] +=
              kinds[kind] ? area(piece.nodes(), mesh.cells().nodes(cell, sides[side])) : 0;
        }
      }
    }
    Communicator world = mesh.communicator();
    world.allReduce(counts, Reduction.SUM);
    world.allReduce(sizes, Reduction.SUM);
    long euler =
        IntStream.rangeClosed(0, mesh.dimension())
            .mapToLong(k -> (1 - k % 2 * 2) * mesh.entities(k).layout().globalSize())
            .sum();
    return new MeshFacts(
        mesh.cellLayout().globalSize(),
        euler,
        counts[0],
        counts[1],
        sizes[0],
        sizes[1],
        sizes[2],
        world.allReduce(worstShape, Reduction.MAX),
        counts[2]);
  }

  /** Asserts that this is a conforming mesh of the same tagged domain as another. */
  public void assertSameDomainAs(MeshFacts other) {
    assertThat(euler).isEqualTo(other.euler);
    assertThat(new double[] {volume, outerArea, taggedArea})
        .containsExactly(
            new double[] {other.volume, other.outerArea, other.taggedArea},
            within(1e-10 * other.volume));
  }

  private static double volume(Element element, int cell) {
    element.moveTo(cell);
    double volume = 0;
    for (Sample point : element.rule()) {
      element.at(point);
      volume += element.weight();
    }
    return volume;
  }

  private static double longestEdge(MeshPiece piece, int cell) {
    int[] nodes = piece.cells().nodes(cell);
    return Stream.of(piece.cells().shape(cell).entities(1))
        .mapToDouble(edge -> piece.nodes().distance(nodes[edge[0]], nodes[edge[1]]))
        .max()
        .orElseThrow();
  }

  /** By Heron's formula, for sides that are flat. */
  private static double area(Nodes nodes, int[] corners) {
    double sum = corners.length == 2 ? nodes.distance(corners[0], corners[1]) : 0;
    for (int i = 2; i < corners.length; i++) {
      double a = nodes.distance(corners[0], corners[i - 1]);
      double b = nodes.distance(corners[0], corners[i]);
      double c = nodes.distance(corners[i - 1], corners[i]);
      sum += Math.sqrt((a + b + c) * (b + c - a) * (a + c - b) * (a + b - c)) / 4;
    }
    return sum;
  }

  /** Independent of the order of the corners. */
  private static long hash(MeshPiece piece, int index) {
    Cell cell = piece.cells().get(index);
    long sum = piece.info().regions().firstTag(cell.group());
    for (int node : cell.nodes()) {
      sum +=
          HashCommon.murmurHash3(
              HashCommon.mix(piece.nodes().label(node))
                  + Arrays.hashCode(piece.nodes().position(node)));
    }
    for (int tag : cell.sideTags()) {
      long side =
          Arrays.hashCode(piece.key(index, piece.info().dimension() - 1, SideTag.side(tag)));
      sum +=
          HashCommon.murmurHash3(
              31 * side + piece.info().boundaries().firstTag(SideTag.group(tag)));
    }
    return HashCommon.murmurHash3(sum);
  }
}
