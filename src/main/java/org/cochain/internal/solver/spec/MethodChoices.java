package org.cochain.internal.solver.spec;

import java.util.Optional;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Recipe;
import org.cochain.internal.precond.amg.Amg;
import org.cochain.internal.precond.amg.ThinCells;
import org.cochain.internal.precond.auxiliary.Contrast;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.auxiliary.NodalInterpolation;
import org.cochain.internal.precond.auxiliary.NodalMatrices;
import org.cochain.internal.precond.auxiliary.SparseSplitting;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.smoother.Richardson;
import org.cochain.internal.precond.smoother.SmootherRecipe;
import org.cochain.internal.solver.space.VirtualComplex;

/** The methods that need no coarser meshes. */
final class MethodChoices {
  /** The factors take 8 n^2 bytes and n^3 / 3 operations, on one rank. */
  private static final int LARGEST_DIRECT = 5000;

  /**
   * On polytopes Gauss-Seidel is damped so much at rank boundaries that counts rise by half. A
   * higher degree pays on the long rows of cells with many faces.
   */
  private static final SmootherRecipe ON_POLYTOPES =
      a ->
          SmootherRecipe.chebyshev(a.sparse().countEntries() > 40 * a.layout().globalSize() ? 4 : 2)
              .build(a);

  private MethodChoices() {}

  static PreconditionerChoice amg(Spec spec, Vocabulary vocabulary, Amg defaults) {
    spec.allowing("smoother", "threshold");
    PreconditionerChoice smoother =
        spec.get(
            "smoother",
            value -> vocabulary.among(Vocabulary.POINT_SMOOTHERS, value),
            SmootherChoices.of(defaults.smoother()));
    double threshold = spec.get("threshold", Spec::asShare, defaults.threshold());
    return target ->
        amg(new Amg(a -> smoother.smoother(target.inner(a)), threshold, defaults.isInner()))
            .build(target);
  }

  static PreconditionerChoice amg(Amg recipe) {
    return target -> {
      Recipe amg = a -> recipe.build(a, target.setup().coarsenings());
      if (!(target.space() instanceof VirtualComplex space) || space.degree() > 0) {
        return amg.build(target.matrix());
      }
      Preconditioner once =
          space
              .shortEdges()
              .<Recipe>map(edges -> new ThinCells(edges, amg))
              .orElse(amg)
              .build(target.matrix());
      // One rank coarsens a regular pattern of cells better than several. A second cycle hides
      // that.
      return recipe.isInner() ? Preconditioners.twice(once, target.matrix().packed()) : once;
    };
  }

  static HiptmairXu.Cycle cycle(Spec spec) {
    return spec.get(
        "cycle", value -> value.asChoice(HiptmairXu.Cycle.class), HiptmairXu.Cycle.MULTIPLICATIVE);
  }

  static PreconditionerChoice hiptmairXu(Spec spec, Vocabulary vocabulary) {
    spec.allowing("cycle", "smoother", "nodal", "matrices");
    Optional<Spec> virtual =
        spec.find("matrices")
            .filter(value -> value.allowing().oneOf("galerkin", "virtual").equals("virtual"));
    HiptmairXu.Cycle cycle = cycle(spec);
    Optional<PreconditionerChoice> named =
        spec.find("smoother").map(value -> vocabulary.among(Vocabulary.IN_HIPTMAIR_XU, value));
    PreconditionerChoice onFields = spec.get("nodal", vocabulary::nodal, amg(Amg.FOR_FIELDS));
    PreconditionerChoice onPotentials = spec.get("nodal", vocabulary::nodal, amg(Amg.AUXILIARY));
    return target -> {
      PreconditionerChoice smoother =
          named.orElse(
              SmootherChoices.of(
                  target.space() instanceof VirtualComplex
                      ? ON_POLYTOPES
                      : SmootherRecipe.gaussSeidel(1)));
      // Only the symmetric product needs a smoother that contracts.
      SmootherRecipe s =
          a ->
              cycle == HiptmairXu.Cycle.MULTIPLICATIVE
                  ? smoother.smoother(target.inner(a))
                  : Richardson.trusted(smoother.build(target.inner(a)), a);
      return HiptmairXu.of(
          new SparseSplitting(
              target.matrix(),
              formSpace(spec, target),
              new SparseSplitting.Recipes(
                  s, onVertices(target, onFields), onVertices(target, onPotentials)),
              virtual.map(value -> supplied(value, target)).orElse(null)),
          cycle);
    };
  }

  private static NodalMatrices supplied(Spec spec, Target target) {
    if (target.space() instanceof VirtualComplex space) {
      return space.nodal().get();
    }
    throw spec.error("virtual nodal matrices need a mesh of polytopes");
  }

  /**
   * As {@code auto} sets it. At a higher order, under jumps in the stiffness, or where G lacks the
   * boundary, the further sweeps save a third of the iterations at about the same time.
   */
  static Preconditioner hiptmairXu(Target target, FormSpace space) {
    SparseSplitting.Recipes recipes =
        new SparseSplitting.Recipes(
            target.space() instanceof VirtualComplex
                ? ON_POLYTOPES
                : SmootherRecipe.gaussSeidel(
                    !target.space().isLowestOrder() || isHard(target) ? 3 : 1),
            onVertices(target, amg(Amg.FOR_FIELDS)),
            onVertices(target, amg(Amg.AUXILIARY)));
    return HiptmairXu.of(
        new SparseSplitting(target.matrix(), space, recipes), HiptmairXu.Cycle.MULTIPLICATIVE);
  }

  private static boolean isHard(Target target) {
    SparseMatrix gradient = target.space().derivatives().get(0);
    SparseMatrix a = target.matrix().sparse();
    // For faces, beta is the stiffness coefficient of the potentials.
    boolean hasJumps =
        target.space().degree() == 1
            ? Contrast.isHighOnDiagonal(a)
            : Contrast.isHigh(a, target.space().derivatives().get(1));
    return hasJumps || gradient.countEntries() < 2 * gradient.range().globalSize();
  }

  /** D B D', where B is built in the space of one degree less. */
  static PreconditionerChoice potentials(Spec spec, PreconditionerChoice inner) {
    return target -> {
      int degree = target.space().degree();
      if (degree == 0) {
        throw needsEdgesOrFaces(spec);
      }
      return Compositions.onColumns(
          "potentials",
          target.space().derivatives().get(degree - 1),
          target.matrix(),
          a -> inner.build(target.inner(a, target.space().ofDegree(degree - 1))));
    };
  }

  /** The sum of Pi_c B Pi_c' over the components of nodal vector fields. */
  static PreconditionerChoice fields(Spec spec, PreconditionerChoice nodal) {
    return target -> {
      NodalInterpolation pi = formSpace(spec, target).interpolation();
      return Preconditioners.sum(
          IntStream.range(0, pi.components())
              .mapToObj(
                  axis ->
                      Compositions.onColumns(
                          NodalInterpolation.role(axis),
                          pi.component(axis),
                          target.matrix(),
                          onVertices(target, nodal)))
              .toList());
    };
  }

  static PreconditionerChoice direct(Spec spec) {
    spec.allowing();
    return target -> {
      long size = target.matrix().layout().globalSize();
      if (size > LARGEST_DIRECT) {
        throw spec.error(
            "direct is dense and takes at most "
                + LARGEST_DIRECT
                + " unknowns, but stands where there are "
                + size);
      }
      return new DirectSolve(target.matrix());
    };
  }

  private static Recipe onVertices(Target target, PreconditionerChoice nodal) {
    return a -> nodal.build(target.inner(a, target.space().ofDegree(0)));
  }

  private static FormSpace formSpace(Spec spec, Target target) {
    return target
        .space()
        .formSpace()
        .orElseThrow(
            () ->
                target.space().degree() == 1
                    ? spec.error(
                        spec.word() + " needs the vertex coordinates; without them use edge-amg")
                    : needsEdgesOrFaces(spec));
  }

  private static BadInputException needsEdgesOrFaces(Spec spec) {
    return spec.error(
        spec.word()
            + " is for edge and face unknowns, and needs the discrete gradient and the vertex"
            + " coordinates; for nodal unknowns use amg");
  }
}
