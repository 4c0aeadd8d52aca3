package org.cochain.internal.mesh;

import java.util.Arrays;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Outbox;

/**
 * One rank's share of a mesh that has no topology yet.
 *
 * @param source the file or name that the mesh came from, for messages
 * @param nodes the corners of these cells
 * @param facets tagged facets, which may belong to the cells of any rank
 */
public record MeshPiece(
    String source,
    NodeTable nodes,
    ElementList cells,
    ElementList facets,
    Tags regions,
    Tags boundaries) {
  public int dimension() {
    return cells.corners() - 1;
  }

  /** Three coordinates for each cell. */
  public double[] centroids() {
    double[] centroids = new double[3 * cells.size()];
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int corner = 0; corner < cells.corners(); corner++) {
        int node = nodes.indexOf(cells.label(cell, corner));
        for (int axis = 0; axis < 3; axis++) {
          centroids[3 * cell + axis] += nodes.coordinate(node, axis) / cells.corners();
        }
      }
    }
    return centroids;
  }

  /** Collective. Sends each cell, with its corners, to the given rank. */
  public MeshPiece moveCells(Communicator communicator, int[] destination) {
    Outbox outgoingCells = new Outbox();
    Outbox outgoingNodes = new Outbox();
    Occurrences byDestination = Occurrences.of(destination, communicator.size());
    int[] lastSentTo = new int[nodes.size()];
    Arrays.fill(lastSentTo, -1);
    for (int cell : byDestination.positions()) {
      int rank = destination[cell];
      cells.write(cell, outgoingCells.to(rank));
      for (int corner = 0; corner < cells.corners(); corner++) {
        int node = nodes.indexOf(cells.label(cell, corner));
        if (lastSentTo[node] != rank) {
          lastSentTo[node] = rank;
          nodes.write(node, outgoingNodes.to(rank));
        }
      }
    }
    MeshPiece moved =
        new MeshPiece(
            source, new NodeTable(), new ElementList(dimension()), facets, regions, boundaries);
    communicator.exchange(outgoingCells).forEachRecord(moved.cells::read);
    communicator.exchange(outgoingNodes).forEachRecord(moved.nodes::read);
    return moved;
  }
}
