package org.cochain.internal.precond.multilevel.edge;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;

/**
 * The coarse graph of a nodal interpolation. A fine node belongs to the coarse node that weighs
 * most in it, and a coarse edge joins two that have linked fine nodes. All is collective.
 */
final class Aggregates {
  /** A weight below this share of its row's largest adds more couplings than accuracy. */
  private static final double LEAST_SHARE = 0.1;

  private final SparseMatrix nodal;

  /** For each fine node, the column of its aggregate. */
  private final int[] heaviest;

  /** A 1 in each fine node's row, at its aggregate. */
  private final SparseMatrix membership;

  private final SparseMatrix neighbours;
  private final SparseMatrix gradient;
  private final FixedUnknowns fixedEdges;

  /** Takes the symmetric links along free edges and along walls. */
  Aggregates(SparseMatrix nodal, SparseMatrix links, SparseMatrix walls) {
    this.nodal = nodal;
    heaviest = new int[nodal.local().rows()];
    Arrays.setAll(heaviest, node -> heaviestColumn(nodal.local(), node));
    membership = nodal.mapAndDropZeros((row, column, value) -> column == heaviest[row] ? 1 : 0);
    // For nodes on a wall, only the couplings along the wall count, so only those are positive.
    SparseMatrix couplings = Matrices.sum(List.of(links.scaled(0), walls));
    neighbours =
        MatrixProducts.of(membership.transpose(), MatrixProducts.of(couplings, membership));
    Layout nodes = nodal.domain();
    SparseMatrix upward =
        neighbours
            .map((row, column, value) -> value > 0 ? 1 : -1)
            .mapAndDropZeros(
                (row, column, kind) ->
                    neighbours.columns().globalOf(column) > nodes.first() + row ? kind : 0);
    Csr pairs = upward.local();
    Layout edges = Layout.ofLocalSize(nodes.communicator(), pairs.entries());
    MatrixBuilder incidence = new MatrixBuilder(edges, nodes, 2L * pairs.entries());
    for (int node = 0; node < pairs.rows(); node++) {
      for (int edge = pairs.start()[node]; edge < pairs.start()[node + 1]; edge++) {
        incidence.add(edges.first() + edge, nodes.first() + node, -1);
        incidence.add(edges.first() + edge, upward.columns().globalOf(pairs.column()[edge]), 1);
      }
    }
    gradient = incidence.build();
    fixedEdges =
        new FixedUnknowns(
            Arrays.stream(pairs.value(), 0, pairs.entries())
                .map(kind -> Math.max(0, kind))
                .toArray());
  }

  private static int heaviestColumn(Csr rows, int row) {
    return IntStream.range(rows.start()[row], rows.start()[row + 1])
        .reduce((k, l) -> rows.value()[l] > rows.value()[k] ? l : k)
        .stream()
        .map(k -> rows.column()[k])
        .findFirst()
        .orElse(-1);
  }

  SparseMatrix gradient() {
    return gradient;
  }

  /** The coarse edges along walls. */
  FixedUnknowns fixedEdges() {
    return fixedEdges;
  }

  /**
   * The nodal interpolation, cut back to each node's aggregate and its neighbours, so that coarse
   * edges connect all coarse nodes of a fine edge. Its rows sum to one.
   */
  SparseMatrix interpolation() {
    double[] isNear =
        MatrixProducts.within(nodal, membership, neighbours.map((row, column, value) -> 1));
    Csr rows = nodal.local();
    double[] kept = new double[isNear.length];
    for (int row = 0; row < rows.rows(); row++) {
      double most =
          Arrays.stream(rows.value(), rows.start()[row], rows.start()[row + 1]).max().orElse(0);
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        double weight = rows.value()[k];
        boolean isKept =
            rows.column()[k] == heaviest[row] || (isNear[k] > 0 && weight >= LEAST_SHARE * most);
        kept[k] = isKept ? weight : 0;
      }
    }
    SparseMatrix near = nodal.withValues(kept);
    return near.mapAndDropZeros((row, column, value) -> value / near.local().absoluteSum(row));
  }
}
