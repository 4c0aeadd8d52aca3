package org.cochain.internal.mesh;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;

/**
 * Completes a periodic mesh, in which nodes with one label are copies of a vertex. If the copies
 * differ by translations, each gets its shift, with which a period may be as coarse as two cells.
 * Otherwise, as in a sector, entities are known by their vertices alone, which is then checked.
 */
public final class Periodicity {
  /** Positions agree to this share of the mesh's size; files have as few as six digits. */
  private static final double TOLERANCE = 1e-5;

  /** A corner of a very oblique box lies two of the shortest periods from another. */
  private static final int MOST_PERIODS = 2;

  private static final int BITS_PER_PERIOD = 16;

  private final MeshPiece piece;
  private final Communicator communicator;
  private final Nodes nodes;
  private final double tolerance;

  /** For each node, the position of one chosen copy of its vertex, and the vector from there. */
  private final double[][] origins;

  private final double[][] offsets;
  private final List<double[]> periods = new ArrayList<>();

  /** The part of each period that is orthogonal to those before it. */
  private final List<double[]> normals = new ArrayList<>();

  private Periodicity(MeshPiece piece) {
    this.piece = piece;
    communicator = piece.communicator();
    nodes = piece.nodes();
    tolerance = TOLERANCE * piece.boundingBox().longestSide();
    origins = new double[nodes.size()][3];
    offsets = new double[nodes.size()][3];
    IndexScatter vertices = KeyNumbering.of(communicator, Keys.of(nodes.size(), nodes::label));
    BitSet isChosen = new BitSet();
    isChosen.set(0, nodes.size());
    // The choice is the greatest by the coordinates' bits, which no partition affects.
    for (int axis = 0; axis < 3; axis++) {
      long[] own = new long[nodes.size()];
      for (int node = 0; node < own.length; node++) {
        own[node] =
            isChosen.get(node)
                ? Double.doubleToLongBits(nodes.coordinate(node, axis))
                : Long.MIN_VALUE;
      }
      long[] greatest = vertices.combine(node -> own[node], Reduction.MAX);
      for (int node = 0; node < own.length; node++) {
        isChosen.set(node, isChosen.get(node) && own[node] == greatest[node]);
        origins[node][axis] = Double.longBitsToDouble(greatest[node]);
        offsets[node][axis] = nodes.coordinate(node, axis) - origins[node][axis];
      }
    }
  }

  /** Collective. Tries translations, unless the caller knows that the copies are turned. */
  public static MeshPiece resolve(MeshPiece piece, boolean isTurned) {
    CellChecks.requireSolid(piece);
    Periodicity periodicity = new Periodicity(piece);
    if (!isTurned) {
      periodicity.findPeriods();
      List<Optional<Node>> shifted =
          IntStream.range(0, piece.nodes().size()).mapToObj(periodicity::shifted).toList();
      if (!piece.communicator().any(shifted.stream().anyMatch(Optional::isEmpty))) {
        return piece.withNodes(node -> shifted.get(node).orElseThrow());
      }
    }
    periodicity.requireOneLengthPerEdge();
    return piece;
  }

  /** The shortest independent offsets, which in up to three dimensions span their lattice. */
  private void findPeriods() {
    while (periods.size() < piece.info().dimension()) {
      List<double[]> candidates =
          Arrays.stream(offsets)
              .filter(offset -> Vectors.norm(orthogonalPart(offset)) > tolerance)
              .toList();
      if (!communicator.any(!candidates.isEmpty())) {
        return;
      }
      double[] period = new double[3];
      candidates = leastBy(Vectors::norm, candidates);
      for (int i = 0; i < 3; i++) {
        int axis = i;
        candidates = leastBy(offset -> offset[axis], candidates);
        period[axis] = least(offset -> offset[axis], candidates);
      }
      normals.add(orthogonalPart(period));
      periods.add(period);
    }
  }

  private double least(ToDoubleFunction<double[]> measure, List<double[]> candidates) {
    return communicator.allReduce(
        candidates.stream().mapToDouble(measure).min().orElse(Double.POSITIVE_INFINITY),
        Reduction.MIN);
  }

  private List<double[]> leastBy(ToDoubleFunction<double[]> measure, List<double[]> candidates) {
    double least = least(measure, candidates);
    return candidates.stream().filter(offset -> measure.applyAsDouble(offset) == least).toList();
  }

  private double[] orthogonalPart(double[] vector) {
    double[] rest = vector.clone();
    for (double[] normal : normals) {
      Vectors.addScaled(-Vectors.dot(rest, normal) / Vectors.dot(normal, normal), normal, rest);
    }
    return rest;
  }

  /** The node at whole periods from its origin, if it lies there. */
  private Optional<Node> shifted(int node) {
    double[] rest = offsets[node].clone();
    double[] position = origins[node].clone();
    long shift = 0;
    for (int k = periods.size() - 1; k >= 0; k--) {
      double[] normal = normals.get(k);
      long count = Math.round(Vectors.dot(rest, normal) / Vectors.dot(normal, normal));
      if (Math.abs(count) > MOST_PERIODS) {
        return Optional.empty();
      }
      Vectors.addScaled((double) -count, periods.get(k), rest);
      Vectors.addScaled((double) count, periods.get(k), position);
      shift += count << (BITS_PER_PERIOD * k);
    }
    return Vectors.norm(rest) > tolerance
        ? Optional.empty()
        : Optional.of(new Node(nodes.label(node), position, shift, Node.Birth.NONE));
  }

  private void requireOneLengthPerEdge() {
    Cells cells = piece.cells();
    Keys edges = new Keys();
    IntArrayList cellOfEdge = new IntArrayList();
    DoubleArrayList lengths = new DoubleArrayList();
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int[] edge : cells.shape(cell).entities(1)) {
        int[] ends = cells.nodes(cell, edge);
        edges.add(nodes.key(ends));
        cellOfEdge.add(cell);
        lengths.add(nodes.distance(ends[0], ends[1]));
      }
    }
    long[] longest =
        KeyNumbering.of(communicator, edges)
            .combine(edge -> Double.doubleToLongBits(lengths.getDouble(edge)), Reduction.MAX);
    communicator.agree(
        () -> {
          for (int edge = 0; edge < longest.length; edge++) {
            if (Double.longBitsToDouble(longest[edge]) - lengths.getDouble(edge) > tolerance) {
              throw piece.error(
                  cellOfEdge.getInt(edge),
                  "has an edge that periodicity joins to one of another length; a turned period"
                      + " needs at least three cells across");
            }
          }
        });
  }
}
