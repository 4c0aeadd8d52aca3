package org.cochain.internal.precond.smoother;

import java.util.List;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;

/**
 * Hiptmair's smoother (SIAM J. Numer. Anal. 36, 1998) for edge and face unknowns. A point smoother
 * hardly moves the kernel of the stiffness term, so that is smoothed in its potentials, on D'AD.
 */
public final class Hybrid {
  private Hybrid() {}

  /** Collective. S on A, and then D B D', for a B that contracts on D'AD. */
  public static Smoother multiplicative(
      SystemMatrix a, SparseMatrix derivative, Smoother sweep, Recipe potentials) {
    Preconditioner inner = onPotentials(a, derivative, potentials);
    Description solver = inner.describe();
    // A point smoother on the potentials goes without saying.
    return new Sequence(
        List.of(sweep, Richardson.trusted(inner, a)),
        solver.parts().isEmpty()
            ? describe(sweep)
            : Description.of(sweep.describe().label(), solver.as("potentials")));
  }

  /** Collective. S + D S D', as a term of an additive method. */
  public static Preconditioner additive(SystemMatrix a, SparseMatrix derivative, Recipe point) {
    Preconditioner sweep = point.build(a);
    return Preconditioners.described(
        Preconditioners.sum(List.of(sweep, onPotentials(a, derivative, point))), describe(sweep));
  }

  private static Preconditioner onPotentials(
      SystemMatrix a, SparseMatrix derivative, Recipe point) {
    SparseMatrix free = FixedUnknowns.uncoupled(a.sparse()).freeColumnsOf(derivative);
    return Preconditioners.inSubspace(free, point.build(a.galerkin(free)));
  }

  private static Description describe(Preconditioner sweep) {
    return Description.of("hybrid " + sweep.describe().label());
  }
}
