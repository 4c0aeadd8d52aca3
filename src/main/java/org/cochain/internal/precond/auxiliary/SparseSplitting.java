package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.LowestInterpolation;
import org.cochain.internal.precond.setup.NodalInterpolation;
import org.cochain.internal.precond.setup.NodalMatrices;
import org.jspecify.annotations.Nullable;

/**
 * The splitting of an assembled matrix. The nodal problems are Galerkin products, unless they are
 * supplied.
 */
public record SparseSplitting(
    StoredMatrix a, FormSpace space, NodalSolvers solvers, @Nullable NodalMatrices supplied)
    implements Splitting {
  /**
   * What builds the inverses of the nodal matrices.
   *
   * @param onFields builds B_nodal
   * @param onPotentials builds B_potential where that is nodal
   */
  public record NodalSolvers(
      Function<StoredMatrix, Preconditioner> onFields,
      Function<StoredMatrix, Preconditioner> onPotentials) {}

  @Override
  public int degree() {
    return space.degree();
  }

  @Override
  public SystemOperator matrix() {
    return a;
  }

  @Override
  public List<Preconditioner> onFields() {
    LowestInterpolation whole = space.interpolation().factored().orElse(null);
    if (whole != null) {
      LowestInterpolation pi =
          new LowestInterpolation(onFreeRows(whole.mean()), whole.constantFields());
      if (supplied != null) {
        return List.of(fieldsTogether(pi, 1, supplied.ofFields()));
      }
      // Summed over the unit vectors e, |d(u e)|^2 is a multiple of |grad u|^2: twice for the curl
      // in 3D and once otherwise. So the trace of Pi'A Pi is that multiple of the scalar Laplacian
      // which the theory asks for, with A's coefficients.
      return List.of(
          a.status().areAllFree(a.range().communicator())
              ? fieldsTogether(pi, pi.components() - degree(), pi.trace(a))
              : fieldsByComponent(pi));
    }
    List<Preconditioner> terms = new ArrayList<>();
    for (int axis = 0; axis < space.interpolation().components(); axis++) {
      SparseMatrix pi = onFreeRows(space.interpolation().component(axis));
      terms.add(
          Preconditioners.inRole(
              NodalInterpolation.role(axis),
              Preconditioners.inSubspace(pi, solvers.onFields.apply(a.galerkin(pi)))));
    }
    return terms;
  }

  /** One hierarchy serves all components. */
  private Preconditioner fieldsTogether(
      LowestInterpolation pi, double multiple, StoredMatrix laplacian) {
    return new FieldCorrection(
        pi, multiple, Collections.nCopies(pi.components(), solvers.onFields.apply(laplacian)));
  }

  /**
   * An essential condition holds only the tangential or only the normal part of a field. The trace
   * would hold all of it, and the count would then grow with the length over the width of the
   * domain; so each component gets its own matrix (Kolev and Vassilevski, J. Comput. Math. 27,
   * 2009).
   */
  private Preconditioner fieldsByComponent(LowestInterpolation pi) {
    List<Preconditioner> inverses = new ArrayList<>();
    for (int axis = 0; axis < pi.components(); axis++) {
      inverses.add(solvers.onFields.apply(a.galerkin(pi.component(axis))));
    }
    return new FieldCorrection(pi, 1, inverses);
  }

  @Override
  public Optional<Preconditioner> onPotentials(Function<Splitting, Preconditioner> onEdges) {
    return Optional.ofNullable(space.derivative())
        .map(this::onFreeRows)
        .map(d -> Preconditioners.inSubspace(d, solverOfPotentials(d, onEdges)));
  }

  private Preconditioner solverOfPotentials(
      SparseMatrix d, Function<Splitting, Preconditioner> onEdges) {
    FormSpace edges = space.potentials();
    if (edges == null) {
      return solvers.onPotentials.apply(supplied == null ? a.galerkin(d) : supplied.ofPotentials());
    }
    NodalMatrices ofEdges =
        supplied == null
            ? null
            : new NodalMatrices(supplied.ofPotentials(), supplied.ofPotentials());
    return onEdges.apply(new SparseSplitting(a.galerkin(d), edges, solvers, ofEdges));
  }

  /** The smoother solves a fixed row, and the corrections must not see its arbitrary diagonal. */
  private SparseMatrix onFreeRows(SparseMatrix p) {
    return a.status().freeRowsOf(p);
  }
}
