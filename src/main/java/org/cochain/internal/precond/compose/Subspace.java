package org.cochain.internal.precond.compose;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * P B P', where B is built for P'AP. It leaves the unknowns with essential conditions alone.
 *
 * @param name what the solver tree and messages call P
 * @param space that of P's columns
 */
public record Subspace(String name, SparseMatrix basis, DiscreteSpace space, Recipe inner)
    implements Recipe {
  /** For a basis of the user's, whose columns the user has numbered. */
  public Subspace(String name, SparseMatrix basis, Recipe inner) {
    this(name, basis, new DiscreteSpace.Bare(List.of(), true), inner);
  }

  @Override
  public Preconditioner build(SetupContext context) {
    StoredMatrix a = context.matrix();
    if (basis.range().globalSize() != a.range().globalSize()) {
      throw new BadInputException(
          "%s has %d rows, but needs one for each of the %d unknowns",
          name, basis.range().globalSize(), a.range().globalSize());
    }
    SparseMatrix p = a.status().freeRowsOf(Matrices.moved(basis, a.range(), basis.domain()));
    Preconditioner b = inner.build(context.inner(a.galerkin(p), space));
    return Preconditioners.inRole(name, Preconditioners.inSubspace(p, b));
  }
}
