package org.cochain.internal.testing;

import java.util.List;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.mesh.Cell;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshInfo;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Tags;
import org.cochain.internal.mesh.partition.Partitioner;

/**
 * Meshes cut from the unit cube of 8^3 boxes, with the regions "air" and "metal". All are
 * collective.
 */
public enum Carved {
  /** Two floating blocks of metal, and one on the boundary. */
  BLOCKS,
  /** A hole runs through it, and a ring of metal around the hole. */
  RING,
  /** It has a cavity, whose wall is partly metal. */
  HOLLOW,
  /** Two pieces that do not touch, one with metal in it. */
  SPLIT;

  private static final int NOTHING = -1;
  private static final int AIR = 0;
  private static final int METAL = 1;

  public DistributedMesh mesh(Communicator world) {
    MeshPiece cube = Fixtures.piece(world, "cube:8");
    Cells cells = new Cells(0);
    for (int index = 0; index < cube.cells().size(); index++) {
      Cell cell = cube.cells().get(index);
      int[] box = DoubleStream.of(cube.centroid(index)).mapToInt(x -> (int) (8 * x)).toArray();
      int region = regionOf(box[0], box[1], box[2]);
      if (region != NOTHING) {
        cells.add(new Cell(cell.shape(), cell.nodes(), cell.id(), region, cell.sideTags()));
      }
    }
    MeshInfo info =
        new MeshInfo(
            name(), 3, Tags.named("region", List.of("air", "metal")), cube.info().boundaries(), 3);
    return Partitioner.GEOMETRIC.distribute(new MeshPiece(world, info, cube.nodes(), cells));
  }

  private int regionOf(int i, int j, int k) {
    int fromAxis = Math.max(Math.abs(2 * i - 7), Math.abs(2 * j - 7)) / 2;
    int fromMiddle = Math.abs(2 * k - 7) / 2;
    boolean isVoid =
        switch (this) {
          case BLOCKS -> false;
          case RING -> fromAxis == 0;
          case HOLLOW -> fromAxis + fromMiddle == 0;
          case SPLIT -> i == 4;
        };
    boolean isMetal =
        switch (this) {
          case BLOCKS -> fromMiddle == 0 && j / 2 == 1 && i % 3 == 1;
          case RING -> fromAxis == 2 && fromMiddle == 0;
          case HOLLOW -> fromAxis <= 1 && k == 2;
          case SPLIT -> i == 1 && fromMiddle == 0 && j == 3;
        };
    return isVoid ? NOTHING : isMetal ? METAL : AIR;
  }
}
