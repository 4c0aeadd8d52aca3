package org.cochain.internal.solver.spec;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.LocalCoderivative;
import org.cochain.internal.krylov.Eigenproblem;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.hodge.Deflation;
import org.cochain.internal.precond.hodge.HodgeCycle;
import org.cochain.internal.precond.hodge.HodgeLaplacian;
import org.cochain.internal.precond.hodge.Mode;
import org.cochain.internal.precond.hodge.ModeSearch;
import org.cochain.internal.precond.hodge.Weighting;
import org.cochain.internal.precond.smoother.IncompleteCholesky;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.jspecify.annotations.Nullable;

/**
 * The choice {@code hodge}: the auxiliary scheme.
 *
 * @param inner the method for H with its entries; none for the V-cycle or, without levels, ILU(0)
 * @param cycle the spec of the V-cycle, if it was asked for by name
 * @param isLocal whether U is that of the local coderivative, or else diagonal
 */
public record HodgeChoice(
    Spec spec, @Nullable PreconditionerChoice inner, @Nullable Spec cycle, boolean isLocal)
    implements PreconditionerChoice {
  /**
   * The size of each row's penalty against the diagonal of A. The Hodge Laplacian itself has about
   * 0.6, but the mass matrix in B hides the roughest gradients, which a larger one makes up for.
   */
  private static final double WEIGHT = 2;

  private static final int SWEEPS = 2;

  /** H, and a preconditioner for it. */
  public record Scheme(HodgeLaplacian laplacian, Preconditioner preconditioner) {}

  static HodgeChoice of(Spec spec, Vocabulary vocabulary) {
    Optional<Spec> named =
        spec.arguments().isEmpty()
            ? spec.allowing("inner", "u").find("inner")
            : Optional.of(spec.onlyArgument("u"));
    boolean isLocal =
        spec.get("u", value -> value.allowing().oneOf("diagonal", "local").equals("local"), false);
    Spec method =
        named.filter(value -> !value.word().equals("auto") || !value.isBare()).orElse(null);
    if (method != null && method.word().equals("vcycle")) {
      method.allowing("sweeps").get("sweeps", Spec::asCount, SWEEPS);
      return new HodgeChoice(spec, null, method, isLocal);
    }
    return new HodgeChoice(
        spec, method == null ? null : vocabulary.among(Vocabulary.ON_HODGE, method), null, isLocal);
  }

  @Override
  public Optional<HodgeChoice> auxiliaryScheme() {
    return Optional.of(this);
  }

  /**
   * Inside another method it has to be a symmetric map: A^-1 is H^-1 and a term on the potentials.
   */
  @Override
  public Preconditioner build(Target target) {
    return Preconditioners.sum(
        List.of(
            forSource(target).preconditioner,
            MethodChoices.potentials(spec, Automatic::build).build(target)));
  }

  /** Collective. The scheme for A u = f. If A is singular, the harmonic forms are deflated. */
  public Scheme forSource(Target target) {
    SparseMatrix derivative = target.space().derivatives().get(requireDegree(target) - 1);
    Supplier<SparseMatrix> mass =
        () ->
            target
                .space()
                .mass()
                .orElseThrow(
                    () ->
                        spec.error("where beta is zero, hodge needs the mass matrix: give --mass"));
    Scheme scheme =
        build(target, derivative, new HodgeLaplacian.Penalty(mass, false, weighting(target, 0)));
    return scheme.laplacian.fixesGauge() ? deflated(scheme, target, mass.get()) : scheme;
  }

  /** Collective. The scheme whose penalty vanishes on the modes of the pencil. */
  public Scheme forModes(Target target, SparseMatrix derivative, SparseMatrix mass) {
    requireDegree(target);
    return build(
        target, derivative, new HodgeLaplacian.Penalty(() -> mass, true, weighting(target, 0)));
  }

  private Weighting weighting(Target target, int level) {
    if (!isLocal) {
      return Weighting.diagonal(size -> WEIGHT / size);
    }
    if (!(target.space() instanceof MeshSpace space)) {
      throw spec.error("u=local needs a mesh; for a system given as matrices use u=diagonal");
    }
    FiniteElementSpace forms = space.elements(level);
    return Weighting.local(
        new LocalCoderivative(forms.potentials()).root(),
        Vector.wrap(forms.unknowns().layout(), forms.unitStiffness().diagonal()));
  }

  private int requireDegree(Target target) {
    int degree = target.space().degree();
    if (degree == 0) {
      throw spec.error(
          "hodge is for edge and face unknowns, and needs the discrete gradient; for nodal unknowns"
              + " use amg");
    }
    return degree;
  }

  private Scheme build(Target target, SparseMatrix derivative, HodgeLaplacian.Penalty penalty) {
    HodgeLaplacian h = new HodgeLaplacian(target.matrix(), derivative, penalty);
    DiscreteSpace space = target.space();
    Preconditioner b;
    if (inner == null && space.nesting().hasWholeLevels()) {
      DiscreteSpace.Nested nested = space.nested(false).orElseThrow();
      int sweeps = cycle == null ? SWEEPS : cycle.get("sweeps", Spec::asCount, SWEEPS);
      b =
          new HodgeCycle(
                  nested.wholeStages(),
                  nested.coarsestDerivative(),
                  level -> weighting(target, level),
                  sweeps)
              .build(h, penalty);
    } else if (cycle != null) {
      throw cycle.error(
          "the V-cycle of hodge needs a uniformly refined mesh or prolongations; use ilu");
    } else {
      b =
          inner == null
              ? IncompleteCholesky.of(h.assembled())
              : inner.build(target.inner(h.assembled()));
    }
    return new Scheme(
        h, Preconditioners.described(b, Description.of("auxiliary Hodge scheme", b.describe())));
  }

  private static Scheme deflated(Scheme scheme, Target target, SparseMatrix whole) {
    SparseMatrix a = target.matrix().sparse();
    SparseMatrix mass = FixedUnknowns.uncoupled(a).removeFromBothSides(whole);
    Eigenproblem.Scales scales =
        ModeSearch.scales(
            a, mass, target.space().degree(), ModeSearch.rounding(scheme.laplacian.diagonal()));
    ModeSearch.Result found =
        new ModeSearch(
                new Eigenproblem(scheme.laplacian, mass, scheme.preconditioner, null, scales), null)
            .trueModes(1, StoppingRule.DEFAULT, (step, residual) -> {});
    List<Vector> harmonic = found.ofKind(Mode.Kind.HARMONIC).stream().map(Mode::vector).toList();
    return harmonic.isEmpty() || !found.converged()
        ? scheme
        : new Scheme(scheme.laplacian, new Deflation(scheme.preconditioner, harmonic, mass));
  }
}
