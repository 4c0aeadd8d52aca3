package org.cochain.internal.mesh.homology;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Components;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * What a mesh keeps under refinement.
 *
 * @param betti for each degree up to the dimension: pieces, holes, and in 3D cavities
 * @param loops on the first rank, a cycle around each hole, as the labels of its edges' ends in
 *     order
 */
public record Topology(List<Long> betti, List<List<List<Long>>> loops) {
  /**
   * Collective. The mesh's edges and faces are gathered on one rank, so it should be the coarsest.
   */
  public static Topology of(DistributedMesh mesh) {
    Communicator communicator = mesh.communicator();
    SpanningForest forest =
        new SpanningForest(Skeleton.of(mesh), SpanningForest.Order.BREADTH_FIRST);
    FaceElimination.Fields fields = FaceElimination.loops(forest);
    long pieces = communicator.sum(forest.trees());
    long holes = communicator.sum(fields.loops().size());
    long euler = 0;
    for (int degree = 0; degree <= mesh.dimension(); degree++) {
      euler += (degree % 2 == 0 ? 1 : -1) * mesh.entities(degree).layout().globalSize();
    }
    long closed = mesh.dimension() == 3 ? piecesWithoutBoundary(mesh) : 0;
    List<Long> betti = List.of(pieces, holes, euler - pieces + holes + closed, closed);
    Vector labels = Vector.zeros(mesh.entities(0).layout());
    mesh.entities(0)
        .forEachOwned(
            (vertex, cell, corner) ->
                labels.values()[vertex] = (double) mesh.piece().label(cell, corner));
    double[] label = labels.movedTo(forest.skeleton().gradient().domain()).values();
    return new Topology(
        betti.subList(0, mesh.dimension() + 1),
        HomologyBases.of(forest, fields).dual().stream()
            .map(cycle -> steps(cycle, forest.skeleton(), label))
            .toList());
  }

  private static List<List<Long>> steps(IntegerSum cycle, Skeleton skeleton, double[] label) {
    List<List<Long>> steps = new ArrayList<>();
    for (int i = 0; i < cycle.size(); i++) {
      int edge = cycle.keys()[i];
      long times = cycle.coefficients()[i];
      long from = (long) label[skeleton.end(edge, -times)];
      long to = (long) label[skeleton.end(edge, times)];
      steps.addAll(Collections.nCopies((int) Math.abs(times), List.of(from, to)));
    }
    return steps;
  }

  /** Only a periodic mesh has any. */
  private static long piecesWithoutBoundary(DistributedMesh mesh) {
    SparseMatrix sides = mesh.incidence(3).map((row, column, sign) -> 1);
    long[] piece = Components.of(MatrixProducts.of(sides, sides.transpose()));
    double[] cells = sides.columnSums((row, column, one) -> 1);
    double[] isOuter = DoubleStream.of(cells).map(count -> count == 1 ? 1 : 0).toArray();
    double[] outerSides = sides.times(Vector.wrap(sides.domain(), isOuter)).values();
    long[] isOpen =
        new IndexScatter(sides.range(), piece).push(cell -> (long) outerSides[cell], Reduction.MAX);
    long first = sides.range().first();
    int[] closed =
        Indices.where(piece.length, cell -> piece[cell] == first + cell && isOpen[cell] == 0);
    return mesh.communicator().sum(closed.length);
  }
}
