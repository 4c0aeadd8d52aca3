package org.cochain.internal.solver.spec;

import java.util.List;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.SystemMatrix;

/** Choices made of other choices, for the spec and for the Java API alike. */
public final class Compositions {
  private Compositions() {}

  public static PreconditionerChoice sum(List<PreconditionerChoice> terms) {
    return target -> Preconditioners.sum(terms.stream().map(term -> term.build(target)).toList());
  }

  /** All factors but the last smooth in turn, the last corrects, and the others smooth back. */
  public static PreconditionerChoice product(List<PreconditionerChoice> factors) {
    return BlockChoices.onMainField(
        target -> {
          Preconditioner b = factors.get(factors.size() - 1).build(target);
          for (int k = factors.size() - 2; k >= 0; k--) {
            b = Preconditioners.smoothed(factors.get(k).smoother(target), b);
          }
          return b;
        });
  }

  /**
   * P B P', where B is built for P'AP. The function is collective, and gives P for the layout of A.
   */
  public static PreconditionerChoice inSubspace(
      String name, Function<Target, SparseMatrix> basis, PreconditionerChoice inner) {
    return BlockChoices.onMainField(
        target -> {
          SparseMatrix p = basis.apply(target);
          Layout rows = target.matrix().layout();
          if (p.range().globalSize() != rows.globalSize()) {
            throw new BadInputException(
                "%s has %d rows, but needs one for each of the %d unknowns",
                name, p.range().globalSize(), rows.globalSize());
          }
          return onColumns(
              name,
              Matrices.moved(p, rows, p.domain()),
              target.matrix(),
              a -> inner.build(target.inner(a)));
        });
  }

  /**
   * The correction on the columns of P, which leaves the unknowns with essential conditions alone.
   */
  static Preconditioner onColumns(String role, SparseMatrix p, SystemMatrix a, Recipe inner) {
    double[] fixed = FixedUnknowns.of(a.sparse()).marks();
    SparseMatrix free = p.mapAndDropZeros((row, column, value) -> fixed[row] > 0 ? 0 : value);
    return Preconditioners.inRole(
        role, Preconditioners.inSubspace(free, inner.build(a.galerkin(free))));
  }
}
