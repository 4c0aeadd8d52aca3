package org.cochain.internal.mesh.refine;

import java.util.Arrays;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Migration;

/**
 * The link between a mesh and a finer one, or the same one on other ranks. A cell and its parent
 * need not be on one rank.
 *
 * @param parents for each of this rank's fine cells, the global number of the coarse cell around it
 * @param embeddings where each lies in that parent
 */
public record Lineage(
    DistributedMesh coarse, DistributedMesh fine, long[] parents, Embedding[] embeddings)
    implements Refinement {
  /** Collective. Moves each cell of a mesh to the given rank. */
  public static Lineage ofMove(DistributedMesh mesh, int[] destination) {
    Migration migration = Migration.of(mesh.piece(), destination);
    DistributedMesh moved = new DistributedMesh(migration.piece());
    Embedding[] embeddings = new Embedding[moved.cells().size()];
    Arrays.setAll(embeddings, cell -> Embedding.whole(moved.cells().shape(cell)));
    return new Lineage(mesh, moved, migration.origins().indices(), embeddings);
  }

  /** Whether the fine mesh has more cells than the coarse one. */
  public boolean refines() {
    return fine.cellLayout().globalSize() > coarse.cellLayout().globalSize();
  }

  @Override
  public Lineage followedBy(Lineage move) {
    IndexScatter origins = new IndexScatter(fine.cellLayout(), move.parents);
    Migration migration = new Migration(move.fine.piece(), origins);
    Descendants moved = new Descendants(fine.piece(), parents, embeddings).after(migration);
    return new Lineage(coarse, move.fine, moved.parents(), moved.embeddings());
  }
}
