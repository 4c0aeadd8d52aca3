package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.cochain.internal.linalg.Indices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.smoother.SmootherRecipe;

/**
 * The Hiptmair-Xu preconditioner (SIAM J. Numer. Anal. 45, 2007), for a form of any degree:
 *
 * <pre>B = S + Pi B_nodal Pi' + D B_potential D'</pre>
 *
 * <p>S smooths, Pi interpolates nodal vector fields, and the derivative D spans the kernel of the
 * stiffness term. For edges D = G and B_potential is nodal; for faces D = C and B_potential is this
 * preconditioner on the edges. The multiplicative form puts S before and S' after the corrections.
 *
 * @param onFields builds B_nodal
 * @param onPotentials builds B_potential where that is nodal
 */
public record HiptmairXu(
    FormSpace space, Cycle cycle, SmootherRecipe smoother, Recipe onFields, Recipe onPotentials)
    implements Recipe {
  /** How the smoother and the corrections combine. */
  public enum Cycle {
    MULTIPLICATIVE,
    ADDITIVE
  }

  @Override
  public Preconditioner build(SystemMatrix a) {
    return Preconditioners.metered(name(), a.layout(), () -> compose(a));
  }

  private String name() {
    return "Hiptmair-Xu for " + (space.degree() == 1 ? "edges" : "faces");
  }

  private Preconditioner compose(SystemMatrix a) {
    // A row without couplings is an essential condition, with an arbitrary diagonal. The smoother
    // solves it, and the corrections must neither disturb it nor see that diagonal.
    boolean[] isEssential = a.sparse().uncoupledRows();
    boolean hasEssential =
        a.layout().communicator().any(Indices.any(isEssential.length, row -> isEssential[row]));
    UnaryOperator<SparseMatrix> onFreeRows =
        hasEssential
            ? p -> p.mapAndDropZeros((row, column, value) -> isEssential[row] ? 0 : value)
            : p -> p;

    List<Preconditioner> corrections = new ArrayList<>();
    if (space.interpolation() instanceof LowestInterpolation whole) {
      LowestInterpolation pi =
          new LowestInterpolation(onFreeRows.apply(whole.mean()), whole.constantFields());
      corrections.add(hasEssential ? fieldsByComponent(a, pi) : fieldsTogether(a, pi));
    } else {
      for (int axis = 0; axis < space.interpolation().components(); axis++) {
        SparseMatrix pi = onFreeRows.apply(space.interpolation().component(axis));
        corrections.add(
            Preconditioners.inRole(
                NodalInterpolation.role(axis),
                Preconditioners.inSubspace(pi, onFields.build(a.galerkin(pi)))));
      }
    }
    SparseMatrix derivative = space.derivative();
    if (derivative != null) {
      corrections.add(kernelCorrection(a, onFreeRows.apply(derivative)));
    }
    return combine(smoother.build(a), corrections);
  }

  private Preconditioner combine(Smoother s, List<Preconditioner> corrections) {
    Preconditioner correction = Preconditioners.sum(corrections);
    Preconditioner b =
        cycle == Cycle.ADDITIVE
            ? Preconditioners.sum(List.of(s, correction))
            : Preconditioners.smoothed(s, correction);
    String name = name() + ", " + cycle.name().toLowerCase(Locale.ROOT);
    List<Description> parts = new ArrayList<>(List.of(s.describe().as("smoother")));
    corrections.forEach(part -> parts.add(part.describe()));
    return Preconditioners.described(b, new Description(name, parts));
  }

  /**
   * Summed over the unit vectors e, |d(u e)|^2 is a multiple of |grad u|^2: twice for the curl in
   * 3D and once otherwise. So the trace of Pi'A Pi is that multiple of the scalar Laplacian which
   * the theory asks for, with A's coefficients, and one hierarchy serves all components.
   */
  private Preconditioner fieldsTogether(SystemMatrix a, LowestInterpolation pi) {
    double multiple = pi.components() - space.degree();
    return new FieldCorrection(
        pi, multiple, Collections.nCopies(pi.components(), onFields.build(pi.trace(a))));
  }

  /**
   * An essential condition holds only the tangential or only the normal part of a field. The trace
   * would hold all of it, and the count would then grow with the length over the width of the
   * domain; so each component gets its own matrix (Kolev and Vassilevski, J. Comput. Math. 27,
   * 2009).
   */
  private Preconditioner fieldsByComponent(SystemMatrix a, LowestInterpolation pi) {
    List<Preconditioner> solvers = new ArrayList<>();
    for (int axis = 0; axis < pi.components(); axis++) {
      solvers.add(onFields.build(a.galerkin(pi.component(axis))));
    }
    return new FieldCorrection(pi, 1, solvers);
  }

  private Preconditioner kernelCorrection(SystemMatrix a, SparseMatrix derivative) {
    FormSpace potentials = space.potentials();
    Recipe inner =
        potentials == null
            ? onPotentials
            : new HiptmairXu(potentials, cycle, smoother, onFields, onPotentials);
    return Preconditioners.inRole(
        potentials == null ? "gradients" : "curls",
        Preconditioners.inSubspace(derivative, inner.build(a.galerkin(derivative))));
  }
}
