package org.cochain.internal.mesh.partition;

import java.util.Arrays;
import java.util.Locale;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;

/** The ways to partition a mesh. Each finds the same parts however the cells were distributed. */
public enum Partitioner {
  /** Multilevel, with geometric cuts on the coarsest graph and refined borders. */
  GRAPH,
  /** Coordinate bisection alone: quick, and as good on a grid. */
  GEOMETRIC,
  /** As {@link #GRAPH}, but METIS partitions the coarsest graph, which is far larger. */
  METIS;

  private static final long COARSEST = 1500;
  private static final long COARSEST_PER_PART = 60;
  private static final long COARSEST_FOR_METIS = 200_000;

  /** Collective. A part for each of this rank's cells, which all weigh the same. */
  public int[] partition(MeshPiece piece, int parts) {
    long[] weights = new long[piece.cells().size()];
    Arrays.fill(weights, 1);
    return partition(piece, weights, parts);
  }

  /** Collective. A part for each of this rank's cells, given weights that are not negative. */
  public int[] partition(MeshPiece piece, long[] weights, int parts) {
    if (this == METIS) {
      piece
          .communicator()
          .agree(
              () -> {
                if (piece.communicator().isRoot()) {
                  Metis.load();
                }
              });
    }
    if (parts == 1) {
      return new int[weights.length];
    }
    long coarsest = Math.max(COARSEST, COARSEST_PER_PART * parts);
    return switch (this) {
      case GEOMETRIC -> CoordinateBisection.partition(piece, weights, parts);
      case GRAPH ->
          new MultilevelPartitioner(coarsest, RecursiveBisection::partition)
              .partition(piece, weights, parts);
      case METIS ->
          new MultilevelPartitioner(Math.max(coarsest, COARSEST_FOR_METIS), Metis::partition)
              .partition(piece, weights, parts);
    };
  }

  /** Collective. The mesh with one part on each rank. */
  public DistributedMesh distribute(MeshPiece piece) {
    return new DistributedMesh(
        Migration.of(piece, partition(piece, piece.communicator().size())).piece());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
