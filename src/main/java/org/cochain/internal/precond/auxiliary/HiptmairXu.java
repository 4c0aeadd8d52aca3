package org.cochain.internal.precond.auxiliary;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.GaussSeidel;
import org.jspecify.annotations.Nullable;

/**
 * The Hiptmair-Xu preconditioner (SIAM J. Numer. Anal. 45, 2007), for a form of any degree:
 *
 * <pre>B = S + Pi B_nodal Pi' + D B_potential D'</pre>
 *
 * <p>S smooths, Pi interpolates nodal vector fields, and the derivative D spans the kernel of the
 * stiffness term. For edges D = G and B_potential is nodal; for faces D = C and B_potential is this
 * preconditioner on the edges.
 *
 * @param smoother S, or null for the one that suits the space
 * @param nodal the solver of the nodal problems, or null for AMG
 * @param rediscretises whether the space supplies the nodal matrices, or they are Galerkin products
 */
public record HiptmairXu(
    Cycle cycle, @Nullable Recipe smoother, @Nullable Recipe nodal, boolean rediscretises)
    implements Recipe {
  /** How the smoother and the corrections combine. */
  public enum Cycle {
    /** S before and S' after the sum of the corrections. */
    MULTIPLICATIVE,
    ADDITIVE,
    /** The three terms in turn, each on the residual of those before. It is not symmetric. */
    SUCCESSIVE
  }

  public HiptmairXu(Cycle cycle, Recipe smoother) {
    this(cycle, smoother, null, false);
  }

  @Override
  public Preconditioner build(SetupContext context) {
    Splitting own =
        nodal == null && !rediscretises ? context.operator().splitting().orElse(null) : null;
    if (own != null) {
      requireVectors(own, context);
    }
    return build(own != null ? own : fromEntries(context), context);
  }

  /** Collective. On a splitting of the caller's. */
  public Preconditioner build(Splitting splitting) {
    return build(splitting, SetupContext.of(splitting.matrix(), DiscreteSpace.unknown()));
  }

  private Preconditioner build(Splitting splitting, SetupContext context) {
    String name = "Hiptmair-Xu for " + (splitting.degree() == 1 ? "edges" : "faces");
    return Preconditioners.metered(
        name, splitting.matrix().range(), () -> compose(name, splitting, context));
  }

  private Preconditioner compose(String name, Splitting splitting, SetupContext context) {
    List<Preconditioner> onFields = splitting.onFields();
    List<Preconditioner> onPotentials = onPotentials(splitting, context).stream().toList();
    List<Preconditioner> corrections =
        Stream.concat(onFields.stream(), onPotentials.stream()).toList();
    Recipe chosen =
        smoother != null
            ? smoother
            : context.space().defaultSmoother().orElse(new GaussSeidel.Settings(1));
    SystemOperator a = splitting.matrix();
    // Only the symmetric product needs a smoother that contracts.
    Smoother s =
        cycle == Cycle.MULTIPLICATIVE
            ? chosen.smoother(context.inner(a))
            : Richardson.trusted(chosen.build(context.inner(a)), a);
    Preconditioner b =
        switch (cycle) {
          case ADDITIVE -> Preconditioners.sum(List.of(s, Preconditioners.sum(corrections)));
          case MULTIPLICATIVE -> Preconditioners.smoothed(s, Preconditioners.sum(corrections));
          case SUCCESSIVE ->
              Preconditioners.successive(
                  a.packed(),
                  Stream.concat(Stream.of(s, Preconditioners.sum(onFields)), onPotentials.stream())
                      .toList());
        };
    List<Description> parts = new ArrayList<>(List.of(s.describe().as("smoother")));
    corrections.forEach(part -> parts.add(part.describe()));
    return Preconditioners.described(
        b, new Description(name + ", " + cycle.name().toLowerCase(Locale.ROOT), parts));
  }

  /** Collective. The term D B_potential D', if there is one. */
  Optional<Preconditioner> onPotentials(Splitting splitting, SetupContext context) {
    return splitting
        .onPotentials(edges -> build(edges, context))
        .map(term -> Preconditioners.inRole(splitting.degree() == 1 ? "gradients" : "curls", term));
  }

  private Splitting fromEntries(SetupContext context) {
    FormSpace forms = formSpace(context);
    DiscreteSpace space = context.space();
    Function<Recipe, Function<StoredMatrix, Preconditioner>> onVertices =
        amg -> a -> (nodal != null ? nodal : amg).build(context.inner(a, space.ofDegree(0)));
    return new SparseSplitting(
        context.matrix(),
        forms,
        new SparseSplitting.NodalSolvers(
            onVertices.apply(Amg.FOR_FIELDS), onVertices.apply(Amg.AUXILIARY)),
        rediscretises
            ? space
                .nodalMatrices()
                .orElseThrow(
                    () -> context.refusal("virtual nodal matrices need a mesh of polytopes"))
            : null);
  }

  static void requireVectors(Splitting splitting, SetupContext context) {
    if (splitting.degree() == 0) {
      throw context.refusal("%s is for curl and div; for scalar splines use auto");
    }
  }

  /** The space of a stored matrix, which must have a derivative into it. */
  static DiscreteSpace edgesOrFaces(SetupContext context) {
    context.matrix();
    if (context.space().degree() == 0) {
      throw context.refusal(
          "%s is for edge and face unknowns, and needs the discrete gradient and the vertex"
              + " coordinates; for nodal unknowns use amg");
    }
    return context.space();
  }

  static FormSpace formSpace(SetupContext context) {
    return edgesOrFaces(context)
        .formSpace()
        .orElseThrow(
            () -> context.refusal("%s needs the vertex coordinates; without them use edge-amg"));
  }
}
