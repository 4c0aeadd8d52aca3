package org.cochain.internal.precond.multilevel.edge;

import java.util.Optional;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.multilevel.Multilevel;

/**
 * The algebraic coarsening of Shen, Brannick, Falgout, Kahl and Schroder (section 4). A coarse edge
 * is a path of two fine ones, and all others are its harmonic extension. The paths cut only a plane
 * mesh into small blocks, and only a regular one on every level.
 */
public final class PathCoarsening implements EdgeCoarsening {
  private static final int COARSEST_SIZE = 32;

  /** A block is factorised as a dense matrix. */
  private static final int LARGEST_BLOCK = 2000;

  /**
   * The coarse variables.
   *
   * @param restriction R, which sums the two edges of each path
   * @param gradient R G I_c
   * @param isInterior for each of this rank's edges, whether it is free and on no path
   */
  record Splitting(SparseMatrix restriction, SparseMatrix gradient, boolean[] isInterior) {
    /** Collective. */
    static Splitting of(StoredMatrix a, SparseMatrix gradient) {
      FixedUnknowns fixed = a.status().notFree();
      NodeGraph graph = NodeGraph.completing(fixed.freeColumnsOf(gradient));
      boolean[] isCoarse =
          NodeSplitting.of(
              graph
                  .couplings(a.sparse(), node -> true)
                  .mapAndDropZeros((row, column, value) -> row == column ? 0 : value),
              graph.isAdded());
      SparseMatrix r = Paths.restriction(graph, isCoarse);
      SparseMatrix injection =
          Matrices.injection(
              graph.nodes(),
              IntStream.range(0, isCoarse.length)
                  .filter(node -> isCoarse[node] && !graph.isAdded()[node])
                  .toArray(),
              Multilevel.ROWS_PER_RANK);
      Csr pathOf = r.transpose().local();
      boolean[] isInterior = new boolean[pathOf.rows()];
      for (int edge = 0; edge < isInterior.length; edge++) {
        isInterior[edge] = fixed.marks()[edge] == 0 && pathOf.length(edge) == 0;
      }
      return new Splitting(
          r, MatrixProducts.of(r, MatrixProducts.of(graph.gradient(), injection)), isInterior);
    }
  }

  @Override
  public Optional<Step> coarsen(StoredMatrix a, SparseMatrix gradient) {
    if (a.range().globalSize() <= COARSEST_SIZE) {
      return Optional.empty();
    }
    Splitting splitting = Splitting.of(a, gradient);
    if (splitting.restriction.range().globalSize() == 0) {
      return Optional.empty();
    }
    HarmonicExtension extension = new HarmonicExtension(a, splitting.isInterior);
    long largest = extension.largestBlock();
    if (largest > LARGEST_BLOCK) {
      throw new BadInputException(
          "edge-amg with coarsening=paths leaves %d edges in one interior block, and the limit is"
              + " %d: it is for nearly regular plane meshes; use coarsening=aggregates",
          largest, LARGEST_BLOCK);
    }
    return Optional.of(
        new Step(
            extension.of(splitting.restriction.transpose().scaled(0.5)), splitting.gradient, this));
  }
}
