package org.cochain.internal.mesh.refine;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Migration;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.box.BoxHalving;
import org.cochain.internal.mesh.box.BoxMesh;
import org.cochain.internal.mesh.partition.Partitioner;

/**
 * Finds a built-in mesh as the uniform refinement of the one with half as many cells along a side.
 */
public final class BoxCoarsening {
  /** Fewer cells are solved directly at no cost. */
  private static final int FEWEST_CELLS = 100;

  /**
   * A coarse mesh lies on so few ranks that each has this many cells, and so has few neighbours.
   */
  private static final int CELLS_PER_RANK = 400;

  private BoxCoarsening() {}

  /** Whether {@link #below} finds any. */
  public static boolean applies(DistributedMesh mesh) {
    return halving(mesh).isPresent();
  }

  /** Collective. The links from the coarsest such mesh up to the given one. */
  public static List<Refinement> below(DistributedMesh mesh) {
    List<Refinement> steps = new ArrayList<>();
    DistributedMesh fine = mesh;
    for (Optional<BoxHalving> next = halving(fine); next.isPresent(); next = halving(fine)) {
      steps.add(0, link(fine, next.get()));
      fine = steps.get(0).coarse();
    }
    return steps;
  }

  private static Optional<BoxHalving> halving(DistributedMesh mesh) {
    long cells = mesh.cellLayout().globalSize();
    return cells < FEWEST_CELLS
        ? Optional.empty()
        : BoxMesh.halving(mesh.piece().info().source(), cells);
  }

  private static Lineage link(DistributedMesh fine, BoxHalving halving) {
    Communicator communicator = fine.communicator();
    DistributedMesh coarse =
        onFewRanks(BoxMesh.generate(communicator, halving.coarseName()).piece());
    long[] coarseIds =
        IntStream.range(0, coarse.cells().size()).mapToLong(coarse.cells()::id).toArray();
    Layout ids =
        Layout.even(
            communicator,
            1 + communicator.allReduce(LongStream.of(coarseIds).max().orElse(0), Reduction.MAX));
    long[] numberOfId =
        new IndexScatter(ids, coarseIds)
            .push(cell -> coarse.cellLayout().first() + cell, Reduction.MAX);
    long[] parentIds = new long[fine.cells().size()];
    Embedding[] embeddings = new Embedding[parentIds.length];
    IdentityHashMap<BoxHalving.Place, Embedding> known = new IdentityHashMap<>();
    for (int cell = 0; cell < parentIds.length; cell++) {
      long id = fine.cells().id(cell);
      Shape shape = fine.cells().shape(cell);
      parentIds[cell] = halving.parentId(id);
      embeddings[cell] =
          known.computeIfAbsent(
              halving.place(id), place -> Embedding.ofMeans(shape, place.means()));
    }
    return new Lineage(
        coarse, fine, new IndexScatter(ids, parentIds).pull(id -> numberOfId[id]), embeddings);
  }

  /**
   * Each part goes to the middle of its share of the ranks, near its fine cells and apart from
   * those of other levels. The first stays on rank 0, as in {@link Layout#gathered}.
   */
  private static DistributedMesh onFewRanks(MeshPiece piece) {
    int ranks = piece.communicator().size();
    long cells = piece.communicator().sum(piece.cells().size());
    int parts = (int) Math.max(1, Math.min(ranks, cells / CELLS_PER_RANK));
    int[] destination =
        IntStream.of(Partitioner.GEOMETRIC.partition(piece, parts))
            .map(part -> part == 0 ? 0 : (int) Layout.shareStart(ranks, 2 * part + 1, 2 * parts))
            .toArray();
    return new DistributedMesh(Migration.of(piece, destination).piece());
  }
}
