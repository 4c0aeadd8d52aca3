package org.cochain.internal.precond.smoother;

import java.util.List;
import java.util.function.BiFunction;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;

/**
 * Smoothers for a high order: exact solves on the stars of the vertices or edges, whose effect
 * depends on neither the order nor the basis (Schoeberl, Melenk, Pechstein and Zaglmayr, IMA J.
 * Numer. Anal. 28, 2008). The cells' inner unknowns are condensed first, so that the stars are
 * small and share that work. All is collective.
 *
 * @param interiors a row for each cell, with the unknowns inside it
 * @param patches a row for each star, with its unknowns
 * @param centres what the stars lie around, for the solver tree
 */
public record Stars(SparseMatrix interiors, SparseMatrix patches, String centres) {
  /**
   * Added to the diagonal, as a share of it. Where beta is zero a star is singular, and no test of
   * the pivots could tell its kernel from the ill-conditioning of its basis.
   */
  private static final double SHIFT = 1e-11;

  /** A sweep over the stars, and one back. */
  public Smoother multiplicative(SystemMatrix a) {
    return condensed(a, "multiplicative Schwarz on " + centres + " stars", Schwarz::new);
  }

  /** It does not depend on the partition. */
  public Smoother additive(SystemMatrix a, int degree) {
    String name = centres + " stars under Chebyshev of degree " + degree;
    return condensed(
        a,
        name,
        (s, sets) ->
            Chebyshev.smoothing(
                s, new AdditiveSchwarz(new PrincipalBlocks(s, sets), name), degree, name));
  }

  /** The inverse of a matrix that couples no cells. */
  public Preconditioner inCells(SystemMatrix a) {
    return new AdditiveSchwarz(new PrincipalBlocks(a, interiors), "exact in each cell");
  }

  private Smoother condensed(
      SystemMatrix a, String name, BiFunction<SystemMatrix, SparseMatrix, Preconditioner> onStars) {
    Condensation parts = Condensation.of(a.shifted(SHIFT), interiors);
    double[] diagonal = patches.columns().extend(parts.schur().sparse().diagonal());
    Preconditioner outer =
        onStars.apply(
            parts.schur(),
            patches.mapAndDropZeros((star, row, one) -> diagonal[row] > 0 ? one : 0));
    return Richardson.trusted(
        Preconditioners.described(
            Preconditioners.sum(
                List.of(parts.interior(), Preconditioners.inSubspace(parts.extension(), outer))),
            Description.of(name)),
        a);
  }
}
