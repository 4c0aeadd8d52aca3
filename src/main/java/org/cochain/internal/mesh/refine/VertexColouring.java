package org.cochain.internal.mesh.refine;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Node;
import org.cochain.internal.mesh.Nodes;

/**
 * Gives the ends of every edge different colours, by the method of Jones and Plassmann (SIAM J.
 * Sci. Comput. 14, 1993). The labels decide who chooses first, so the partition has no say.
 */
final class VertexColouring {
  private static final int NONE = -1;

  private final Halo halo;
  private final Csr neighbours;
  private final double[] priority;
  private final double[] colours;

  private VertexColouring(DistributedMesh mesh) {
    SparseMatrix gradient = mesh.incidence(1);
    SparseMatrix graph = MatrixProducts.of(gradient.transpose(), gradient);
    halo = graph.columns();
    neighbours = graph.local();
    priority = new double[halo.size()];
    mesh.entities(0)
        .forEachOwned(
            (vertex, cell, corner) ->
                priority[vertex] = IndexHash.uniform(1, mesh.piece().label(cell, corner)));
    halo.update(priority);
    colours = new double[halo.size()];
    Arrays.fill(colours, NONE);
  }

  /** Collective. The same cells, ready for bisection: a vertex's generation is minus its colour. */
  static MeshPiece withGenerations(DistributedMesh mesh) {
    Entities vertices = mesh.entities(0);
    double[] colours = vertices.halo().extend(new VertexColouring(mesh).colour());
    Long2IntOpenHashMap colourOfLabel = new Long2IntOpenHashMap();
    vertices.forEachLocal(
        (vertex, cell, corner) ->
            colourOfLabel.put(mesh.piece().label(cell, corner), (int) colours[vertex]));
    int highest =
        (int) mesh.communicator().allReduce(Arrays.stream(colours).max().orElse(0), Reduction.MAX);
    Nodes nodes = mesh.piece().nodes();
    return mesh.piece()
        .withNodes(
            node ->
                nodes.get(node).withBirth(Node.Birth.root(-colourOfLabel.get(nodes.label(node)))))
        .withInfo(mesh.piece().info().withGenerationsPerLevel(highest));
  }

  private double[] colour() {
    int[] waiting = IntStream.range(0, neighbours.rows()).toArray();
    while (halo.layout().communicator().any(waiting.length > 0)) {
      for (int vertex : waiting) {
        colours[vertex] = leastFreeColour(vertex);
      }
      halo.update(colours);
      waiting = Arrays.stream(waiting).filter(vertex -> colours[vertex] == NONE).toArray();
    }
    return Arrays.copyOf(colours, neighbours.rows());
  }

  /** None while a neighbour that goes first has yet to choose. */
  private int leastFreeColour(int vertex) {
    BitSet taken = new BitSet();
    for (int k = neighbours.start()[vertex]; k < neighbours.start()[vertex + 1]; k++) {
      int other = neighbours.column()[k];
      if (colours[other] != NONE) {
        taken.set((int) colours[other]);
      } else if (priority[other] > priority[vertex]
          || (priority[other] == priority[vertex]
              && halo.globalOf(other) > halo.globalOf(vertex))) {
        return NONE;
      }
    }
    return taken.nextClearBit(0);
  }
}
