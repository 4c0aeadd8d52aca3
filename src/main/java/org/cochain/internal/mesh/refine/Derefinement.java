package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.function.IntPredicate;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;

/**
 * Coarsens a mesh by its history. A bisection can be undone when its vertex is the youngest of
 * every cell around it (Xu, Chen and Nochetto, section 4.5).
 */
public final class Derefinement {
  private Derefinement() {}

  /** Collective. Undoes each bisection that can be undone now and whose cells are all marked. */
  public static Lineage of(DistributedMesh mesh, IntPredicate isMarked) {
    Entities vertices = mesh.entities(0);
    Nodes nodes = mesh.piece().nodes();
    double[] objections = new double[vertices.halo().size()];
    mesh.piece()
        .agreeOnCells(
            cell -> {
              int youngest = generation(mesh, cell);
              boolean mayGo = youngest > 0 && isMarked.test(cell);
              for (int corner = 0; corner < mesh.cells().shape(cell).corners(); corner++) {
                if (!mayGo || nodes.generation(mesh.cells().node(cell, corner)) < youngest) {
                  objections[vertices.of(cell, corner)]++;
                }
              }
            });
    vertices.halo().total(objections);
    Int2ObjectOpenHashMap<VertexRemoval.Parents> removed = new Int2ObjectOpenHashMap<>();
    vertices.forEachLocal(
        (vertex, cell, corner) -> {
          if (objections[vertex] == 0) {
            Node.Birth birth = nodes.get(mesh.cells().node(cell, corner)).birth();
            removed.put(
                vertex, new VertexRemoval.Parents(birth.firstParent(), birth.secondParent()));
          }
        });
    return VertexRemoval.of(mesh, removed);
  }

  /** The generation of a cell's youngest vertex; 0 for a cell that no bisection made. */
  public static int generation(DistributedMesh mesh, int cell) {
    int youngest = 0;
    for (int node : mesh.cells().nodes(cell)) {
      youngest = Math.max(youngest, mesh.piece().nodes().generation(node));
    }
    return youngest;
  }
}
