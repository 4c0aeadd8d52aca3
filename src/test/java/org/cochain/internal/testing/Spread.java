package org.cochain.internal.testing;

import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.partition.Partitioner;

/** Ways to put a mesh on the ranks, of which only the first is good. */
public enum Spread {
  PARTITIONED,
  ROUND_ROBIN,
  ON_ONE_RANK,
  ON_EVEN_RANKS;

  /** Collective. */
  public DistributedMesh mesh(Communicator world, String name) {
    MeshPiece piece = Fixtures.piece(world, name);
    return new DistributedMesh(Migration.of(piece, ranksOfCells(piece)).piece());
  }

  /** Collective. */
  public int[] ranksOfCells(MeshPiece piece) {
    int ranks = piece.communicator().size();
    IntStream cells = IntStream.range(0, piece.cells().size());
    return switch (this) {
      case PARTITIONED -> Partitioner.GEOMETRIC.partition(piece, ranks);
      case ROUND_ROBIN -> cells.map(cell -> cell % ranks).toArray();
      case ON_ONE_RANK -> cells.map(cell -> ranks - 1).toArray();
      case ON_EVEN_RANKS -> cells.map(cell -> cell / 5 * 2 % (ranks + ranks % 2)).toArray();
    };
  }
}
