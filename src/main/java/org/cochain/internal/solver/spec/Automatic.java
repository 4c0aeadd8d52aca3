package org.cochain.internal.solver.spec;

import java.util.Optional;
import org.cochain.internal.linalg.Indices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.amg.Amg;
import org.cochain.internal.precond.auxiliary.Contrast;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.LaplacianSpace;
import org.cochain.internal.solver.space.PolynomialSpace;
import org.cochain.internal.solver.space.VirtualComplex;

/** The choice {@code auto}. Its rules follow benchmarks/preconditioners.py. */
final class Automatic {
  private Automatic() {}

  private record Verdict(boolean takesLevels, String reason) {}

  static Preconditioner build(Target target) {
    SparseMatrix a = target.matrix().sparse();
    if (a.range()
        .communicator()
        .any(
            Indices.any(
                a.local().rows(),
                row -> a.diagonal()[row] <= 0 && a.local().absoluteSum(row) > 0))) {
      return explained(
          Preconditioners.rowScaling(target.matrix()),
          "the matrix is indefinite, which the multilevel methods are not made for");
    }
    if (target.space() instanceof PolynomialSpace) {
      return OrderChoice.above(Automatic::build).build(target);
    }
    if (target.space() instanceof LaplacianSpace space) {
      return onLaplacian(target, space);
    }
    Verdict verdict = judge(target.space());
    Preconditioner b =
        verdict.takesLevels
            ? MultigridChoice.DEFAULT.build(target, target.space().nested(false).orElseThrow())
            : withoutLevels(target);
    return explained(b, verdict.reason);
  }

  /**
   * Galerkin products would not do, since a coarse function's fine coderivative is far larger than
   * its coarse one.
   */
  private static Preconditioner onLaplacian(Target target, LaplacianSpace space) {
    // Nodal fields are faster on a box, but miss what is singular at a corner or a curved side.
    if (space.nesting() != DiscreteSpace.Nesting.SHRINKING
        || !target.matrix().sparse().equals(space.laplacian())) {
      return explained(
          PreconditionerChoice.parse("product(gauss-seidel(sweeps=2),fields(amg))").build(target),
          "a Hodge Laplacian is close to the Laplacian of nodal fields");
    }
    HodgeChoice local =
        PreconditionerChoice.parse("hodge(u=local)").auxiliaryScheme().orElseThrow();
    Target stiffness = target.inner(SystemMatrix.assembled(space.stiffness()), space.forms());
    return explained(
        local
            .forModes(
                stiffness, space.derivatives().get(space.degree() - 1), space.mass().orElseThrow())
            .preconditioner(),
        "each coarser mesh has a local coderivative of its own");
  }

  static Preconditioner explained(Preconditioner b, String reason) {
    return Preconditioners.described(b, Description.of("auto, since " + reason, b.describe()));
  }

  private static Verdict judge(DiscreteSpace space) {
    return switch (space.nesting()) {
      case NONE ->
          new Verdict(
              false,
              space.degree() == 1 && space.formSpace().isEmpty()
                  ? "there are no coarser spaces and no coordinates"
                  : "there are no coarser spaces");
      case SHRINKING -> new Verdict(true, "there are nested spaces, on which a V-cycle is fastest");
      case LATENT ->
          space.degree() > 0
              ? new Verdict(
                  true, "the mesh can be halved into nested spaces, on which a V-cycle is fastest")
              : new Verdict(false, "AMG is set up before the coarser meshes are generated");
      case STRETCHED ->
          space.degree() > 0
              ? new Verdict(true, "stretched cells slow a V-cycle less than Hiptmair-Xu")
              : new Verdict(false, "stretched cells slow a V-cycle more than AMG");
      case LINGERING ->
          new Verdict(false, "the given levels shrink too slowly for a V-cycle to pay");
      case BISECTED ->
          space.degree() == 2
              ? new Verdict(true, "a V-cycle is fastest for faces, even on a bisected mesh")
              : new Verdict(
                  false, "the levels of a bisected mesh take longer to set up than they save");
    };
  }

  /**
   * Hiptmair-Xu where the space has a geometry, and otherwise the AMG for its unknowns. Edge AMG
   * also takes jumps in the plane, where it is as fast at worst and several times faster if the
   * regions meet in corners.
   */
  static Preconditioner withoutLevels(Target target) {
    DiscreteSpace space = target.space();
    Optional<FormSpace> forms = space.formSpace();
    // Thin polytopes look like jumps, but only nodal AMG has a remedy for them.
    boolean hasThinCells =
        space instanceof VirtualComplex virtual && virtual.shortEdges().isPresent();
    if (space.degree() == 1
        && space.isLowestOrder()
        && !hasThinCells
        && (forms.isEmpty()
            || (forms.get().interpolation().components() == 2
                && Contrast.isHigh(target.matrix().sparse(), space.derivatives().get(0))))) {
      return EdgeAmgChoice.ALGEBRAIC.build(target);
    }
    return forms
        .map(known -> MethodChoices.hiptmairXu(target, known))
        .orElseGet(() -> MethodChoices.amg(Amg.DEFAULT).build(target));
  }
}
