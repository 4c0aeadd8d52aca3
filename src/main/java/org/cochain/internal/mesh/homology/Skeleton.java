package org.cochain.internal.mesh.homology;

import java.util.Arrays;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * The vertices, edges and faces of a mesh, all on the first rank. The others hold an empty one. An
 * edge or face with an empty row is no part of it.
 */
public record Skeleton(SparseMatrix gradient, SparseMatrix curl) {
  /** Collective. */
  public static Skeleton of(DistributedMesh mesh) {
    Layout edges = onFirstRank(mesh.entities(1).layout());
    return new Skeleton(
        Matrices.moved(mesh.incidence(1), edges, onFirstRank(mesh.entities(0).layout())),
        Matrices.moved(mesh.incidence(2), onFirstRank(mesh.entities(2).layout()), edges));
  }

  private static Layout onFirstRank(Layout layout) {
    return Layout.ofLocalSize(
        layout.communicator(), layout.communicator().isRoot() ? layout.globalSize() : 0);
  }

  /** Collective. The part on the boundary of the solid mesh that this one is of, numbered alike. */
  public Skeleton boundary(DistributedMesh mesh) {
    Layout sides = mesh.entities(2).layout();
    double[] cells = Arrays.copyOf(mesh.entities(2).countCells(), sides.localSize());
    double[] around = Vector.wrap(sides, cells).movedTo(curl.range()).values();
    SparseMatrix faces = curl.mapAndDropZeros((row, column, sign) -> around[row] == 1 ? sign : 0);
    double[] isUsed = faces.columnSums((row, column, sign) -> 1);
    return new Skeleton(
        gradient.mapAndDropZeros((row, column, sign) -> isUsed[row] > 0 ? sign : 0), faces);
  }

  public int vertices() {
    return gradient.domain().localSize();
  }

  public int edges() {
    return gradient.local().rows();
  }

  /** The vertex at which an edge has this sign: -1 for its start and 1 for its end. */
  public int end(int edge, long sign) {
    Csr ends = gradient.local();
    int first = ends.start()[edge];
    return ends.column()[ends.value()[first] * (double) sign > 0 ? first : first + 1];
  }
}
