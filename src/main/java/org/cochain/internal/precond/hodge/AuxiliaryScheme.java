package org.cochain.internal.precond.hodge;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.auxiliary.Potentials;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.jspecify.annotations.Nullable;

/**
 * The auxiliary Hodge scheme, which iterates on a {@link HodgeLaplacian} H in place of A.
 *
 * @param inner the method for H, or null for the V-cycle on whole levels and otherwise ILU(0)
 * @param isLocal whether U is that of the local coderivative, or else diagonal
 * @param potentials the solver on the potentials, which it needs inside another method
 */
public record AuxiliaryScheme(@Nullable Inner inner, boolean isLocal, Recipe potentials)
    implements Recipe {
  /**
   * The size of each row's penalty against the diagonal of A. The Hodge Laplacian itself has about
   * 0.6, but the mass matrix in B hides the roughest gradients, which a larger one makes up for.
   */
  private static final double WEIGHT = 2;

  /** A method for H. */
  public interface Inner {
    /**
     * Collective. Takes the context of A, and the rule for U on each level, from 0 for the finest.
     */
    Preconditioner build(HodgeLaplacian h, SetupContext context, IntFunction<Weighting> weights);
  }

  /** Any method, on H with its entries. */
  public record Assembled(Recipe recipe) implements Inner {
    @Override
    public Preconditioner build(
        HodgeLaplacian h, SetupContext context, IntFunction<Weighting> weights) {
      return recipe.build(context.inner(h.assembled()));
    }
  }

  /**
   * Inside another method it has to be a symmetric map: A^-1 is H^-1 and a term on the potentials.
   */
  @Override
  public Preconditioner build(SetupContext context) {
    return Preconditioners.sum(
        List.of(scheme(context, null).preconditioner(), new Potentials(potentials).build(context)));
  }

  /**
   * For modes, the penalty vanishes on them. For a load, harmonic forms are deflated if A is
   * singular.
   */
  @Override
  public Scheme scheme(SetupContext context, Scheme.@Nullable Modes modes) {
    StoredMatrix a = context.matrix();
    if (context.space().degree() == 0) {
      throw context.refusal(
          "%s is for edge and face unknowns, and needs the discrete gradient; for nodal unknowns"
              + " use amg");
    }
    Supplier<SparseMatrix> mass = modes != null ? modes::mass : () -> massOf(context);
    HodgeLaplacian h =
        new HodgeLaplacian(
            a,
            modes != null ? modes.derivative() : context.space().lastDerivative(),
            new HodgeLaplacian.Penalty(mass, modes != null, weighting(context, 0)));
    Inner usual =
        context.space().nesting().hasWholeLevels()
            ? HodgeCycle.DEFAULT
            : new Assembled(new IncompleteCholesky.Settings());
    Preconditioner map =
        (inner != null ? inner : usual).build(h, context, level -> weighting(context, level));
    Preconditioner b =
        Preconditioners.described(map, Description.of("auxiliary Hodge scheme", map.describe()));
    return new Scheme(
        modes == null && h.fixesGauge() ? deflated(h, b, context) : b, Optional.of(h));
  }

  private static SparseMatrix massOf(SetupContext context) {
    return context
        .space()
        .mass()
        .orElseThrow(
            () ->
                context.refusal(
                    "where beta is zero, %s needs the mass matrix: give " + Remedy.MASS));
  }

  private Weighting weighting(SetupContext context, int level) {
    if (!isLocal) {
      return Weighting.diagonal(size -> WEIGHT / size);
    }
    return context
        .space()
        .localCoderivative(level)
        .map(local -> Weighting.local(local.root(), local.stiffness()))
        .orElseThrow(
            () ->
                context.refusal(
                    "u=local needs a mesh; for a system given as matrices use u=diagonal"));
  }

  private static Preconditioner deflated(HodgeLaplacian h, Preconditioner b, SetupContext context) {
    StoredMatrix a = context.matrix();
    SparseMatrix mass = a.status().notFree().removeFromBothSides(massOf(context));
    Eigenproblem.Scales scales =
        ModeSearch.scales(
            a.sparse(), mass, context.space().degree(), ModeSearch.rounding(h.diagonal()));
    ModeSearch.Result found =
        new ModeSearch(new Eigenproblem(h, mass, b, null, scales), null)
            .trueModes(1, StoppingRule.DEFAULT, (step, residual) -> {});
    List<Vector> harmonic = found.ofKind(Mode.Kind.HARMONIC).stream().map(Mode::vector).toList();
    return harmonic.isEmpty() || !found.converged() ? b : new Deflation(b, harmonic, mass);
  }
}
