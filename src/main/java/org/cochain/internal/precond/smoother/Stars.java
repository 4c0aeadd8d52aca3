package org.cochain.internal.precond.smoother;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.PrincipalBlocks;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.HigherOrder;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * Smoothers for a high order: exact solves on the stars of the vertices or edges, whose effect
 * depends on neither the order nor the basis (Schoeberl, Melenk, Pechstein and Zaglmayr, IMA J.
 * Numer. Anal. 28, 2008). The cells' inner unknowns are condensed first, so that the stars are
 * small and share that work. All is collective.
 */
record Stars(HigherOrder.Patches patches) {
  /**
   * Added to the diagonal, as a share of it. Where beta is zero a star is singular, and no test of
   * the pivots could tell its kernel from the ill-conditioning of its basis.
   */
  private static final double SHIFT = 1e-11;

  /**
   * A smoother on the stars of a space above the lowest order. Where those do not hold the kernel,
   * the same smoother follows on the nodal potentials.
   */
  static Optional<Smoother> of(
      SetupContext context, BiFunction<Stars, StoredMatrix, Smoother> method) {
    return context
        .space()
        .higherOrder()
        .map(HigherOrder::patches)
        .map(
            patches -> {
              Smoother own = method.apply(new Stars(patches), context.matrix());
              Recipe onPotentials =
                  nodal ->
                      of(nodal.inner(nodal.operator(), context.space().ofDegree(0)), method)
                          .orElseThrow();
              return patches.holdKernel() ? own : Hybrid.multiplicative(context, own, onPotentials);
            });
  }

  /** A sweep over the stars, and one back. */
  Smoother multiplicative(StoredMatrix a) {
    return condensed(a, "multiplicative Schwarz on " + patches.centres() + " stars", Schwarz::new);
  }

  /** It does not depend on the partition. */
  Smoother additive(StoredMatrix a, int degree) {
    String name = patches.centres() + " stars under Chebyshev of degree " + degree;
    return condensed(
        a,
        name,
        (s, sets) ->
            Chebyshev.smoothing(
                s, new AdditiveSchwarz(new PrincipalBlocks(s, sets), name), degree, name));
  }

  private Smoother condensed(
      StoredMatrix a, String name, BiFunction<StoredMatrix, SparseMatrix, Preconditioner> onStars) {
    Condensation parts = Condensation.of(a.shifted(SHIFT), patches.interiors());
    double[] diagonal = patches.stars().columns().extend(parts.schur().sparse().diagonal());
    Preconditioner outer =
        onStars.apply(
            parts.schur(),
            patches.stars().mapAndDropZeros((star, row, one) -> diagonal[row] > 0 ? one : 0));
    return Richardson.trusted(
        Preconditioners.described(
            Preconditioners.sum(
                List.of(parts.interior(), Preconditioners.inSubspace(parts.extension(), outer))),
            Description.of(name)),
        a);
  }
}
