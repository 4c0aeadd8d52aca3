package org.cochain.internal.precond.smoother;

import java.util.List;
import java.util.stream.IntStream;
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

  /** Collective. S on A, and then D S D'. */
  public static Smoother multiplicative(
      SystemMatrix a, SparseMatrix derivative, SmootherRecipe point) {
    Smoother sweep = point.build(a);
    return new Sequence(
        List.of(sweep, Richardson.trusted(onPotentials(a, derivative, point), a)), describe(sweep));
  }

  /** Collective. S + D S D', as a term of an additive method. */
  public static Preconditioner additive(SystemMatrix a, SparseMatrix derivative, Recipe point) {
    Preconditioner sweep = point.build(a);
    return Preconditioners.described(
        Preconditioners.sum(List.of(sweep, onPotentials(a, derivative, point))), describe(sweep));
  }

  private static Preconditioner onPotentials(
      SystemMatrix a, SparseMatrix derivative, Recipe point) {
    // A coarse level's fixed unknowns have empty rows, which count here too.
    boolean[] isFixed = a.sparse().uncoupledRows();
    SparseMatrix free =
        new FixedUnknowns(
                IntStream.range(0, isFixed.length)
                    .mapToDouble(row -> isFixed[row] ? 1 : 0)
                    .toArray())
            .columnsOf(derivative)
            .removeFrom(derivative);
    return Preconditioners.inSubspace(free, point.build(a.galerkin(free)));
  }

  private static Description describe(Preconditioner sweep) {
    return Description.of("hybrid " + sweep.describe().label());
  }
}
