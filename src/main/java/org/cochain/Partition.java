package org.cochain;

import java.nio.file.Path;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.io.mesh.CellNumbersFile;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshSource;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.partition.PartitionQuality;
import org.cochain.internal.mesh.partition.Partitioner;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.system.Domain;

/** A part for each cell of a {@link RawMesh}. It is immutable. */
public final class Partition {
  /**
   * The most parts that can be made or rated, since each rank keeps a few numbers for every one.
   */
  public static final int MOST_PARTS = 1 << 20;

  /** A way to partition. Later releases may add more. */
  public enum Method {
    /** Multilevel graph partitioning, with geometric cuts on the coarsest graph. */
    GRAPH,
    /** Recursive coordinate bisection, which is quick, and as good on a grid. */
    GEOMETRIC,
    /** As {@link #GRAPH}, but METIS, which must be installed, divides the coarsest graph. */
    METIS;

    Partitioner partitioner() {
      return Partitioner.valueOf(name());
    }
  }

  /** What a partition will cost in work and in messages. It is the same on every rank. */
  public static final class Quality {
    private final PartitionQuality measured;

    private Quality(PartitionQuality measured) {
      this.measured = measured;
    }

    /** Returns the number of cells in all parts. */
    public long cells() {
      return measured.cells();
    }

    /** Returns the number of sides between cells of different parts. */
    public long cut() {
      return measured.cut();
    }

    /** Returns the share by which the heaviest part exceeds the mean, which is 0 at best. */
    public double imbalance() {
      return measured.imbalance();
    }

    /** Returns a new array with the weight of each part. */
    public long[] weights() {
      return measured.weights().clone();
    }

    /** Returns a new array with, for each part, the number of others that it shares a side with. */
    public long[] neighbours() {
      return measured.neighbours().clone();
    }
  }

  private final MeshSource source;
  private final long[] weights;
  private final int[] part;
  private final int parts;

  Partition(MeshSource source, long[] weights, int[] part, int parts) {
    this.source = source;
    this.weights = weights;
    this.part = part;
    this.parts = parts;
  }

  static void requireCount(int parts) {
    if (parts < 1 || parts > MOST_PARTS) {
      throw new BadInputException(
          "the number of parts must lie from 1 to %d, not %d", MOST_PARTS, parts);
    }
  }

  /** Collective. One more than the highest part that has a cell. */
  static int countUsed(Communicator communicator, int[] part) {
    return 1 + (int) communicator.allReduce(IntStream.of(part).max().orElse(0), Reduction.MAX);
  }

  /** Returns the number of parts, of which some may be empty. */
  public int parts() {
    return parts;
  }

  /** Returns the same partition with empty parts added at the end, so that there are so many. */
  public Partition withParts(int count) {
    requireCount(count);
    requireAtMost(count);
    return new Partition(source, weights, part, count);
  }

  private void requireAtMost(int count) {
    if (parts > count) {
      throw new BadInputException(
          "the partition has %d parts, which is more than %d", parts, count);
    }
  }

  /** Collective. Rates the partition, which takes about as long as distributing the mesh. */
  public Quality quality() {
    requireAtMost(MOST_PARTS);
    return new Quality(PartitionQuality.of(source.piece(), weights, part, parts));
  }

  /**
   * Collective. Checks the cells, and gives part k to rank k. There must be a rank for each part.
   * {@link Mesh#refine} then leaves all cells on their ranks, however uneven the parts are.
   */
  public Mesh distribute() {
    int ranks = source.piece().communicator().size();
    if (parts > ranks) {
      throw new BadInputException(
          "the partition has %d parts, but there are %d ranks", parts, ranks);
    }
    return mesh(true);
  }

  Mesh mesh(boolean keepsPartition) {
    DistributedMesh mesh = new DistributedMesh(Migration.of(source.piece(), part).piece());
    return new Mesh(new Domain.Meshes(Hierarchy.of(mesh)), source.warnings(), keepsPartition);
  }

  /**
   * Collective. Writes each cell's part as METIS does: from 0, one to a line, in the order of the
   * mesh's file.
   */
  public void write(Path file) {
    CellNumbersFile.write(file, source, part);
  }

  /**
   * Collective. Writes the mesh with the cell array {@code part}: in pieces if the name ends in
   * {@code .pvtu}, and otherwise as one {@code .vtu} file.
   */
  public void writeVtk(Path file) {
    VtkFile.write(file, source.piece(), "part", part);
  }
}
