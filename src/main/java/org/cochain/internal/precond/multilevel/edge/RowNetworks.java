package org.cochain.internal.precond.multilevel.edge;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.dense.SemidefiniteCholesky;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The rows of a prolongation as flows. A fine edge has a few coarse nodes, and its row of P is a
 * flow along the coarse edges between them. P G_c = G P_n then prescribes what each node takes in,
 * and leaves the flow around cycles free.
 *
 * <p>The edge between nodes of the weights m and n conducts m n. If these are the nodes' hat
 * functions at the fine edge's midpoint, and all are joined, the flow of least resistance is
 * Whitney's edge function.
 */
final class RowNetworks {
  private static final double ROUNDING = 1e-15;

  private final Csr nodes;

  /** Its values are the conductances. */
  private final SparseMatrix pattern;

  /** For each entry of the pattern, the places of its edge's ends among its row's nodes. */
  private final int[] tail;

  private final int[] head;

  /** Collective. Takes the positive weights of each fine edge's coarse nodes, and G_c. */
  RowNetworks(SparseMatrix weights, SparseMatrix coarseGradient) {
    nodes = weights.local();
    SparseMatrix stars = coarseGradient.transpose();
    Numbering columns = Numbering.extending(stars.columns());
    Csr edgesAt = stars.extendedRows(weights.columns(), columns).joined();
    CsrBuilder conductances = new CsrBuilder(nodes.rows(), nodes.entries());
    IntArrayList tails = new IntArrayList(nodes.entries());
    IntArrayList heads = new IntArrayList(nodes.entries());
    // An edge lies between a row's nodes if it is met twice in that row.
    int[] metAt = new int[columns.size()];
    Arrays.fill(metAt, -1);
    for (int row = 0; row < nodes.rows(); row++) {
      int first = nodes.start()[row];
      for (int k = first; k < nodes.start()[row + 1]; k++) {
        int node = nodes.column()[k];
        for (int l = edgesAt.start()[node]; l < edgesAt.start()[node + 1]; l++) {
          int other = metAt[edgesAt.column()[l]];
          metAt[edgesAt.column()[l]] = k;
          if (other >= first) {
            conductances.add(edgesAt.column()[l], nodes.value()[k] * nodes.value()[other]);
            heads.add((edgesAt.value()[l] > 0 ? k : other) - first);
            tails.add((edgesAt.value()[l] > 0 ? other : k) - first);
          }
        }
      }
      conductances.endRow();
    }
    pattern = SparseMatrix.of(weights.range(), columns, conductances.build());
    tail = tails.elements();
    head = heads.elements();
  }

  SparseMatrix pattern() {
    return pattern;
  }

  /** The flows of least resistance, given an intake for each entry of the weights. */
  SparseMatrix flows(double[] intakes) {
    double[] flow = new double[pattern.local().entries()];
    for (int row = 0; row < nodes.rows(); row++) {
      addFlow(row, Arrays.copyOfRange(intakes, nodes.start()[row], nodes.start()[row + 1]), flow);
    }
    return pattern.withValues(flow);
  }

  /** The flows around cycles that a force along each entry of the pattern drives. */
  double[] circulations(double[] forces) {
    Csr edges = pattern.local();
    double[] flow = new double[forces.length];
    for (int row = 0; row < nodes.rows(); row++) {
      if (edges.length(row) >= nodes.length(row)) {
        double[] lack = new double[nodes.length(row)];
        for (int k = edges.start()[row]; k < edges.start()[row + 1]; k++) {
          flow[k] = edges.value()[k] * forces[k];
          lack[head[k]] -= flow[k];
          lack[tail[k]] += flow[k];
        }
        addFlow(row, lack, flow);
      }
    }
    return flow;
  }

  /** Overwrites the intakes by the potentials. */
  private void addFlow(int row, double[] intakes, double[] flow) {
    Csr edges = pattern.local();
    double[][] laplacian = new double[intakes.length][intakes.length];
    for (int k = edges.start()[row]; k < edges.start()[row + 1]; k++) {
      laplacian[head[k]][head[k]] += edges.value()[k];
      laplacian[tail[k]][tail[k]] += edges.value()[k];
      laplacian[Math.max(head[k], tail[k])][Math.min(head[k], tail[k])] -= edges.value()[k];
    }
    double[] noise = new double[intakes.length];
    Arrays.setAll(noise, i -> ROUNDING * laplacian[i][i]);
    new SemidefiniteCholesky(laplacian, noise).solve(intakes);
    for (int k = edges.start()[row]; k < edges.start()[row + 1]; k++) {
      flow[k] += edges.value()[k] * (intakes[head[k]] - intakes[tail[k]]);
    }
  }
}
