package org.cochain.internal.precond.multilevel.amg;

import java.util.List;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.direct.DirectSolve;
import org.cochain.internal.precond.multilevel.Multilevel;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.IncompleteCholesky;

/**
 * AMG for nodal virtual elements among which some cells are thin. Such a cell is stiff only in the
 * mean difference across it, so differences of alternating sign cost little, and neither the
 * smoother nor the interpolation sees them. They are therefore solved for on the ends of the short
 * edges, and AMG gets a matrix in which each short edge is stiff by itself.
 *
 * @param shortEdges a row with -1 and 1 for each
 */
public record ShortEdgeCorrection(SparseMatrix shortEdges, Recipe amg) implements Recipe {
  /** A dense solve of this size takes about a second to set up. */
  private static final int LARGEST_DENSE = 1500;

  @Override
  public Preconditioner build(SetupContext context) {
    StoredMatrix a = context.matrix();
    SparseMatrix edges = a.status().notFree().removeFrom(shortEdges);
    double[] uses = edges.columnSums((row, column, sign) -> 1);
    int[] ends = Indices.where(uses.length, vertex -> uses[vertex] > 0);
    SparseMatrix injection = Matrices.injection(a.range(), ends, Multilevel.ROWS_PER_RANK);
    StoredMatrix onEnds = a.galerkin(injection);
    Smoother smoother =
        onEnds.range().globalSize() <= LARGEST_DENSE
            ? Richardson.trusted(Preconditioners.inSubspace(injection, new DirectSolve(onEnds)), a)
            : Chebyshev.smoothing(
                a,
                Preconditioners.inSubspace(injection, IncompleteCholesky.of(onEnds)),
                2,
                "ILU(0) under Chebyshev");
    Preconditioner correction =
        amg.build(
            context.inner(
                a.replacedBy(Matrices.sum(List.of(a.sparse(), ties(a.sparse(), edges))))));
    return Preconditioners.described(
        Preconditioners.smoothed(smoother, correction),
        Description.of(
            "thin cells apart",
            smoother.describe().as("ends of short edges"),
            correction.describe()));
  }

  /** The squared difference along each edge, times the lesser diagonal entry of its ends. */
  private static SparseMatrix ties(SparseMatrix a, SparseMatrix edges) {
    double[] diagonal = edges.columns().extend(a.diagonal());
    Csr rows = edges.local();
    SparseMatrix weighted =
        edges.map(
            (row, column, sign) ->
                rows.length(row) < 2
                    ? 0
                    : sign
                        * Math.min(
                            diagonal[rows.column()[rows.start()[row]]],
                            diagonal[rows.column()[rows.start()[row] + 1]]));
    return MatrixProducts.of(edges.transpose(), weighted);
  }
}
