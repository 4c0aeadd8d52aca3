package org.cochain.internal.precond.smoother;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * Additive Schwarz over the unknowns around each vertex (Arnold, Falk and Winther, Numer. Math. 85,
 * 2000). A patch holds the derivatives of the potentials at its vertex, so its exact solve treats
 * the kernel too. Patches cross ranks, and the result does not depend on the partition. All is
 * collective.
 *
 * @param degree that of the Chebyshev polynomial which damps their sum
 */
public record VertexPatches(int degree) implements SmootherRecipe {
  private static final String NAME = "vertex patches";

  /**
   * On nodal unknowns a patch is one vertex, and above the lowest order one of the {@link Stars}.
   */
  @Override
  public Smoother smoother(SetupContext context) {
    return Stars.of(context, (stars, a) -> stars.additive(a, degree))
        .orElseGet(() -> atLowestOrder(context.matrix(), context.space().derivatives()));
  }

  private Smoother atLowestOrder(StoredMatrix a, List<SparseMatrix> derivatives) {
    Preconditioner patches = derivatives.isEmpty() ? Preconditioners.jacobi(a) : of(a, derivatives);
    return Chebyshev.smoothing(a, patches, degree, NAME + " under Chebyshev of degree " + degree);
  }

  /** Takes the derivatives that lead from the vertices to the unknowns; at least one. */
  public static Preconditioner of(StoredMatrix a, List<SparseMatrix> derivatives) {
    SparseMatrix vertices = verticesOfUnknowns(derivatives);
    // Jacobi for the unknowns inside a cell, which no patch holds.
    double[] leftOver = Preconditioners.invert(a.sparse().diagonal());
    Arrays.setAll(leftOver, row -> vertices.local().length(row) == 0 ? leftOver[row] : 0);
    return Preconditioners.described(
        Preconditioners.sum(
            List.of(
                new AdditiveSchwarz(new PrincipalBlocks(a, vertices.transpose()), NAME),
                Preconditioners.diagonal(a.range(), leftOver, "Jacobi"))),
        Description.of(NAME));
  }

  static SparseMatrix verticesOfUnknowns(List<SparseMatrix> derivatives) {
    return derivatives.stream()
        .map(d -> d.map((row, column, sign) -> 1))
        .reduce((lower, d) -> MatrixProducts.of(d, lower))
        .orElseThrow();
  }
}
