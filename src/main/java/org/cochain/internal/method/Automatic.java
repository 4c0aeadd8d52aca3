package org.cochain.internal.method;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Splitting;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.auxiliary.Contrast;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.auxiliary.NodalFields;
import org.cochain.internal.precond.compose.Product;
import org.cochain.internal.precond.hodge.AuxiliaryScheme;
import org.cochain.internal.precond.hodge.HodgeCycle;
import org.cochain.internal.precond.multilevel.Cycle;
import org.cochain.internal.precond.multilevel.Multigrid;
import org.cochain.internal.precond.multilevel.PMultigrid;
import org.cochain.internal.precond.multilevel.amg.Amg;
import org.cochain.internal.precond.multilevel.edge.EdgeAmg;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.precond.setup.Scheme;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.precond.smoother.BlockJacobi;
import org.cochain.internal.precond.smoother.GaussSeidel;

/**
 * The method {@code auto}, which picks a recipe for a system of one field and says why. Its rules
 * follow benchmarks/preconditioners.py.
 */
public record Automatic() implements Recipe {
  public static final Recipe RECIPE = new Automatic();

  /** What it takes where it uses no coarser spaces. */
  private static final Recipe WITHOUT_LEVELS =
      context -> withoutLevels(context, false).build(context);

  /** The same for a large coarsest level, where further sweeps cost little. */
  static final Recipe COARSEST = context -> withoutLevels(context, true).build(context);

  public static final Multigrid V_CYCLE =
      new Multigrid(Cycle.V, Multigrid.SMOOTHER, null, COARSEST, false);

  private record Choice(Recipe recipe, String reason) {}

  @Override
  public Preconditioner build(SetupContext context) {
    boolean isIndefinite = context.operator().entries().filter(Automatic::isIndefinite).isPresent();
    if (!isIndefinite && context.space().higherOrder().isPresent()) {
      return PMultigrid.above(this).build(context);
    }
    Choice choice =
        isIndefinite
            ? new Choice(
                own -> Preconditioners.rowScaling(own.matrix()),
                "the matrix is indefinite, which the multilevel methods are not made for")
            : choose(context);
    Preconditioner b = choice.recipe.build(context);
    return Preconditioners.described(
        b, Description.of("auto, since " + choice.reason, b.describe()));
  }

  /** Whether the diagonal shows it. */
  private static boolean isIndefinite(StoredMatrix a) {
    Csr rows = a.sparse().local();
    return a.range()
        .communicator()
        .any(Indices.any(rows.rows(), row -> a.diagonal()[row] <= 0 && rows.absoluteSum(row) > 0));
  }

  private static Choice choose(SetupContext context) {
    Splitting own = context.operator().splitting().orElse(null);
    if (own != null) {
      return own.degree() == 0
          ? new Choice(new BlockJacobi(), "scalar splines have a direct solver")
          : new Choice(
              new HiptmairXu(HiptmairXu.Cycle.MULTIPLICATIVE, new BlockJacobi()),
              "whole components smooth splines of any degree");
    }
    SetupContext.Laplacian terms = context.laplacian();
    return terms == null ? byNesting(context.space()) : onLaplacian(context, terms);
  }

  /**
   * Galerkin products would not do, since a coarse function's fine coderivative is far larger than
   * its coarse one.
   */
  private static Choice onLaplacian(SetupContext context, SetupContext.Laplacian terms) {
    DiscreteSpace space = context.space();
    // Nodal fields are faster on a box, but miss what is singular at a corner or a curved side.
    if (space.nesting() != DiscreteSpace.Nesting.SHRINKING
        || !context.matrix().sparse().equals(terms.whole())) {
      return new Choice(
          new Product(List.of(new GaussSeidel.Settings(2), new NodalFields(Amg.AUXILIARY))),
          "a Hodge Laplacian is close to the Laplacian of nodal fields");
    }
    Scheme.Modes modes = new Scheme.Modes(space.lastDerivative(), space.mass().orElseThrow());
    Recipe local = new AuxiliaryScheme(HodgeCycle.DEFAULT, true, RECIPE);
    return new Choice(
        own ->
            local
                .scheme(own.inner(StoredMatrix.assembled(terms.stiffness()), space), modes)
                .preconditioner(),
        "each coarser mesh has a local coderivative of its own");
  }

  private static Choice byNesting(DiscreteSpace space) {
    return switch (space.nesting()) {
      case NONE ->
          new Choice(
              WITHOUT_LEVELS,
              space.degree() == 1 && space.formSpace().isEmpty()
                  ? "there are no coarser spaces and no coordinates"
                  : "there are no coarser spaces");
      case SHRINKING ->
          new Choice(V_CYCLE, "there are nested spaces, on which a V-cycle is fastest");
      case DERIVABLE ->
          space.degree() > 0
              ? new Choice(
                  V_CYCLE,
                  "the mesh can be halved into nested spaces, on which a V-cycle is fastest")
              : new Choice(WITHOUT_LEVELS, "AMG is set up before the coarser meshes are generated");
      case STRETCHED ->
          space.degree() > 0
              ? new Choice(V_CYCLE, "stretched cells slow a V-cycle less than Hiptmair-Xu")
              : new Choice(WITHOUT_LEVELS, "stretched cells slow a V-cycle more than AMG");
      case SLOWLY_COARSENING ->
          new Choice(WITHOUT_LEVELS, "the given levels shrink too slowly for a V-cycle to pay");
      case BISECTED ->
          space.degree() == 2
              ? new Choice(V_CYCLE, "a V-cycle is fastest for faces, even on a bisected mesh")
              : new Choice(
                  WITHOUT_LEVELS,
                  "the levels of a bisected mesh take longer to set up than they save");
    };
  }

  /**
   * Hiptmair-Xu where the space has a geometry, and otherwise the AMG for its unknowns. Edge AMG
   * also takes jumps in the plane, where it is as fast at worst and several times faster if the
   * regions meet in corners.
   */
  private static Recipe withoutLevels(SetupContext context, boolean isThorough) {
    DiscreteSpace space = context.space();
    Optional<FormSpace> forms = space.formSpace();
    // Thin polytopes look like jumps, but only nodal AMG has a remedy for them.
    boolean hasThinCells = space.shortEdges().isPresent();
    if (space.degree() == 1
        && space.isLowestOrder()
        && !hasThinCells
        && (forms.isEmpty()
            || (forms.get().interpolation().components() == 2
                && Contrast.isHigh(context.matrix(), space.derivatives().get(0))))) {
      return EdgeAmg.ALGEBRAIC;
    }
    if (forms.isEmpty()) {
      return Amg.DEFAULT;
    }
    return new HiptmairXu(
        HiptmairXu.Cycle.MULTIPLICATIVE,
        space
            .defaultSmoother()
            .orElseGet(() -> new GaussSeidel.Settings(isThorough || isHard(context) ? 3 : 1)));
  }

  /**
   * At a higher order, under jumps in the stiffness, or where G lacks the boundary, further sweeps
   * save a third of the iterations at about the same time.
   */
  private static boolean isHard(SetupContext context) {
    DiscreteSpace space = context.space();
    if (!space.isLowestOrder()) {
      return true;
    }
    SparseMatrix gradient = space.derivatives().get(0);
    // For faces, beta is the stiffness coefficient of the potentials.
    boolean hasJumps =
        space.degree() == 1
            ? Contrast.isHighOnDiagonal(context.matrix())
            : Contrast.isHigh(context.matrix(), space.lastDerivative());
    return hasJumps || gradient.countEntries() < 2 * gradient.range().globalSize();
  }
}
