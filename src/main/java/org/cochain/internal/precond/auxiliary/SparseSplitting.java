package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.Indices;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Transfer;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.jspecify.annotations.Nullable;

/**
 * The splitting of an assembled matrix. The nodal problems are Galerkin products, unless they are
 * supplied.
 */
public final class SparseSplitting implements Splitting {
  /**
   * How the parts are built.
   *
   * @param onFields builds B_nodal
   * @param onPotentials builds B_potential where that is nodal
   */
  public record Recipes(SmootherRecipe smoother, Recipe onFields, Recipe onPotentials) {}

  private final SystemMatrix a;
  private final FormSpace space;
  private final Recipes recipes;
  private final @Nullable NodalMatrices supplied;

  /**
   * A row without couplings is an essential condition, with an arbitrary diagonal. The smoother
   * solves it, and the corrections must neither disturb it nor see that diagonal.
   */
  private final boolean[] isEssential;

  private final boolean hasEssential;

  /** Collective. */
  public SparseSplitting(SystemMatrix a, FormSpace space, Recipes recipes) {
    this(a, space, recipes, null);
  }

  /** Collective. Nodal matrices can be supplied at the lowest order. */
  public SparseSplitting(
      SystemMatrix a, FormSpace space, Recipes recipes, @Nullable NodalMatrices supplied) {
    this.a = a;
    this.space = space;
    this.recipes = recipes;
    this.supplied = supplied;
    isEssential = a.sparse().uncoupledRows();
    hasEssential =
        a.layout().communicator().any(Indices.any(isEssential.length, row -> isEssential[row]));
  }

  @Override
  public int degree() {
    return space.degree();
  }

  @Override
  public Layout layout() {
    return a.layout();
  }

  @Override
  public LinearOperator matrix() {
    return a.packed();
  }

  @Override
  public Smoother smoother() {
    return recipes.smoother.build(a);
  }

  @Override
  public List<Preconditioner> onFields() {
    if (space.interpolation() instanceof LowestInterpolation whole) {
      LowestInterpolation pi =
          new LowestInterpolation(onFreeRows(whole.mean()), whole.constantFields());
      if (supplied != null) {
        return List.of(fieldsTogether(pi, 1, supplied.ofFields()));
      }
      // Summed over the unit vectors e, |d(u e)|^2 is a multiple of |grad u|^2: twice for the curl
      // in 3D and once otherwise. So the trace of Pi'A Pi is that multiple of the scalar Laplacian
      // which the theory asks for, with A's coefficients.
      return List.of(
          hasEssential
              ? fieldsByComponent(pi)
              : fieldsTogether(pi, pi.components() - degree(), pi.trace(a)));
    }
    List<Preconditioner> terms = new ArrayList<>();
    for (int axis = 0; axis < space.interpolation().components(); axis++) {
      SparseMatrix pi = onFreeRows(space.interpolation().component(axis));
      terms.add(
          Preconditioners.inRole(
              NodalInterpolation.role(axis),
              Preconditioners.inSubspace(pi, recipes.onFields.build(a.galerkin(pi)))));
    }
    return terms;
  }

  /** One hierarchy serves all components. */
  private Preconditioner fieldsTogether(
      LowestInterpolation pi, double multiple, SystemMatrix laplacian) {
    return new FieldCorrection(
        pi, multiple, Collections.nCopies(pi.components(), recipes.onFields.build(laplacian)));
  }

  /**
   * An essential condition holds only the tangential or only the normal part of a field. The trace
   * would hold all of it, and the count would then grow with the length over the width of the
   * domain; so each component gets its own matrix (Kolev and Vassilevski, J. Comput. Math. 27,
   * 2009).
   */
  private Preconditioner fieldsByComponent(LowestInterpolation pi) {
    List<Preconditioner> solvers = new ArrayList<>();
    for (int axis = 0; axis < pi.components(); axis++) {
      solvers.add(recipes.onFields.build(a.galerkin(pi.component(axis))));
    }
    return new FieldCorrection(pi, 1, solvers);
  }

  @Override
  public Optional<Potentials> potentials() {
    return Optional.ofNullable(space.derivative()).map(this::onFreeRows).map(this::potentials);
  }

  private Potentials potentials(SparseMatrix d) {
    FormSpace edges = space.potentials();
    if (edges == null) {
      Preconditioner solver =
          recipes.onPotentials.build(supplied == null ? a.galerkin(d) : supplied.ofPotentials());
      return new Nodal(Transfer.of(d), solver);
    }

    return new Edges(
        Transfer.of(d),
        new SparseSplitting(
            a.galerkin(d),
            edges,
            recipes,
            supplied == null
                ? null
                : new NodalMatrices(supplied.ofPotentials(), supplied.ofPotentials())));
  }

  private SparseMatrix onFreeRows(SparseMatrix p) {
    return hasEssential
        ? p.mapAndDropZeros((row, column, value) -> isEssential[row] ? 0 : value)
        : p;
  }
}
