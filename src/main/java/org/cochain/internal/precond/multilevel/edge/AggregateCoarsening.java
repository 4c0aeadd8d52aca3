package org.cochain.internal.precond.multilevel.edge;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.multilevel.amg.Amg;

/**
 * Coarse edges from aggregates of nodes (Reitzinger and Schoberl, Numer. Linear Algebra Appl. 9,
 * 2002): one joins any two aggregates that touch. Each row of P is a flow with P G_c = G P_n for a
 * nodal interpolation P_n, and is then made as harmonic as its pattern allows.
 *
 * <p>An essential boundary, here called a wall, is coarsened along itself. So two walls stay apart
 * however coarse a level is.
 */
public final class AggregateCoarsening implements EdgeCoarsening {

  /** A rank has a few coarse edges for each coarse node. */
  private static final int NODES_PER_RANK = Multilevel.ROWS_PER_RANK / 4;

  /** Aggregates reach this many edges from their coarse node, which keeps the complexity low. */
  private static final int REACH = 2;

  /**
   * The nodal interpolation follows alpha, which the diagonal of A shows, across weak links too.
   */
  private static final double THRESHOLD = 0.1;

  /** More steps of energy minimisation save no iterations. */
  private static final int STEPS = 3;

  @Override
  public Optional<Step> coarsen(StoredMatrix a, SparseMatrix gradient) {
    if (a.range().globalSize() <= DirectSolve.SMALL) {
      return Optional.empty();
    }
    RowStatus status = a.status();
    double[] diagonal = a.sparse().diagonal();
    NodeGraph graph = NodeGraph.completing(gradient);

    SparseMatrix links = graph.links(edge -> status.isFree(edge) ? diagonal[edge] : 0);
    SparseMatrix walls =
        Matrices.sum(
            List.of(
                graph.links(edge -> status.isFree(edge) ? 0 : 1),
                graph
                    .couplings(a.sparse(), node -> graph.isAdded()[node])
                    .mapAndDropZeros((row, column, value) -> row == column ? 0 : value)));
    return Amg.prolongation(laplacian(links, walls), THRESHOLD, REACH, NODES_PER_RANK)
        .map(nodal -> step(a, graph.gradient(), new Aggregates(nodal, links, walls)));
  }

  private Step step(StoredMatrix a, SparseMatrix gradient, Aggregates aggregates) {
    SparseMatrix free = a.status().freeRowsOf(gradient);
    SparseMatrix nodal = aggregates.interpolation();
    SparseMatrix weights = MatrixProducts.of(free.map((row, column, sign) -> 1), nodal);
    RowNetworks networks = new RowNetworks(weights, aggregates.gradient());
    SparseMatrix whitney = networks.flows(MatrixProducts.within(weights, free, nodal));
    return new Step(
        EnergyMinimisation.of(a, networks, whitney, aggregates.fixedEdges(), STEPS),
        aggregates.gradient(),
        this);
  }

  /**
   * In this matrix a node of a wall depends on its wall alone, and the others on all neighbours.
   */
  private static SparseMatrix laplacian(SparseMatrix links, SparseMatrix walls) {
    double[] weight = new double[links.local().rows()];
    Arrays.setAll(weight, node -> Math.max(Double.MIN_NORMAL, links.local().absoluteSum(node)));
    double[] extended = walls.columns().extend(weight);
    SparseMatrix couplings =
        Matrices.sum(
            List.of(
                links.mapAndDropZeros(
                    (row, column, value) -> walls.local().length(row) > 0 ? 0 : -value),
                walls.map((row, column, value) -> -Math.min(extended[row], extended[column]))));
    Arrays.setAll(weight, couplings.local()::absoluteSum);
    return Matrices.sum(List.of(couplings, Matrices.diagonal(Vector.wrap(links.range(), weight))));
  }
}
