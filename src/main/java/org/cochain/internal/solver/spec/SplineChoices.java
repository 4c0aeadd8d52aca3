package org.cochain.internal.solver.spec;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.krylov.Spectrum;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.InnerIteration;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Probes;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.auxiliary.HiptmairXu;
import org.cochain.internal.precond.auxiliary.Splitting;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.precond.smoother.Richardson;
import org.cochain.internal.precond.tensor.PlaneGaussSeidel;
import org.cochain.krylov.Krylov;

/** What the words of a spec mean for splines, whose matrix is not stored. */
final class SplineChoices {
  private static final List<String> SMOOTHERS = List.of("gauss-seidel", "jacobi", "components");

  /** The steps of the mass smoother end early only at rounding error. */
  private static final double EXHAUSTED = 1e-13;

  private SplineChoices() {}

  /** A choice for stored matrices, together with the meaning of its spec for splines. */
  static PreconditionerChoice added(Spec spec, PreconditionerChoice stored) {
    return new PreconditionerChoice() {
      @Override
      public Preconditioner build(Target target) {
        return stored.build(target);
      }

      @Override
      public Smoother smoother(Target target) {
        return stored.smoother(target);
      }

      @Override
      public Optional<HodgeChoice> auxiliaryScheme() {
        return stored.auxiliaryScheme();
      }

      @Override
      public Preconditioner onSplines(SplineMatrix a) {
        return switch (spec.word()) {
          case "auto" -> automatic(a);
          case "hx" -> hiptmairXu(spec, a);
          case "glt" -> Glt.of(spec).build(a);
          default ->
              SMOOTHERS.contains(spec.word())
                  ? plain(smootherName(spec), a)
                  : PreconditionerChoice.super.onSplines(a);
        };
      }
    };
  }

  /** Checks a spec that only splines take, and refuses any other system. */
  static PreconditionerChoice alone(Spec spec) {
    if (spec.word().equals("glt")) {
      Objects.requireNonNull(Glt.of(spec));
    } else {
      spec.allowing();
    }
    return target -> {
      throw spec.error(spec.word() + " is for splines");
    };
  }

  private static Preconditioner automatic(SplineMatrix a) {
    if (a.space().degree() == 0) {
      return Automatic.explained(
          a.space().inverseOfBlocks(a.alpha(), a.beta()), "scalar splines have a direct solver");
    }
    return Automatic.explained(
        hiptmairXu(a, "components", HiptmairXu.Cycle.MULTIPLICATIVE),
        "whole components smooth splines of any degree");
  }

  private static String smootherName(Spec spec) {
    return spec.allowing().oneOf(SMOOTHERS.toArray(String[]::new));
  }

  /** Undamped, as a preconditioner or as a term of one. */
  private static Smoother plain(String name, SplineMatrix a) {
    return switch (name) {
      case "gauss-seidel" -> new PlaneGaussSeidel(a.terms());
      case "jacobi" ->
          Richardson.trusted(
              Preconditioners.diagonal(
                  a.range(), Preconditioners.invert(a.terms().diagonal()), "Jacobi"),
              a);
      default -> Richardson.trusted(a.space().inverseOfBlocks(a.alpha(), a.beta()), a);
    };
  }

  private static Smoother contracting(String name, SplineMatrix a) {
    Smoother s = plain(name, a);
    if (s instanceof PlaneGaussSeidel) {
      return s;
    }
    // Each term of du sums k + 1 partial derivatives, which bounds A by that multiple of its
    // diagonal blocks.
    Spectrum spectrum =
        name.equals("components")
            ? new Spectrum(0, a.space().degree() + 1)
            : Probes.spectrum(a, a.terms().diagonal(), s);
    return Chebyshev.smoothing(a, s, spectrum, 1, "damped " + s.describe().label());
  }

  private static void requireVectors(Spec spec, SplineMatrix a) {
    if (a.space().degree() == 0) {
      throw spec.error(spec.word() + " is for curl and div; for scalar splines use auto");
    }
  }

  private static Preconditioner hiptmairXu(Spec spec, SplineMatrix a) {
    requireVectors(spec.allowing("cycle", "smoother"), a);
    return hiptmairXu(
        a,
        spec.get("smoother", SplineChoices::smootherName, "gauss-seidel"),
        MethodChoices.cycle(spec));
  }

  private static Preconditioner hiptmairXu(SplineMatrix a, String name, HiptmairXu.Cycle cycle) {
    Function<SplineMatrix, Smoother> smoother =
        matrix ->
            cycle == HiptmairXu.Cycle.MULTIPLICATIVE
                ? contracting(name, matrix)
                : plain(name, matrix);
    return HiptmairXu.of(new SplineSplitting(a, smoother, smoother), cycle);
  }

  /**
   * The paper's Algorithm 1: in each cycle a smoother, MINRES under the inverse mass matrix, and
   * the corrections of Hiptmair-Xu.
   *
   * @param onEdges the smoother within the potentials of faces
   * @param steps those of MINRES, or 0 for the degree to the power of the dimension
   */
  private record Glt(Spec spec, String smoother, String onEdges, int steps, int cycles) {
    static Glt of(Spec spec) {
      return new Glt(
          spec.allowing("smoother", "curls", "steps", "cycles"),
          spec.get("smoother", SplineChoices::smootherName, "gauss-seidel"),
          spec.get("curls", SplineChoices::smootherName, "gauss-seidel"),
          spec.get("steps", Spec::asCount, 0),
          spec.get("cycles", Spec::asCount, 3));
    }

    Preconditioner build(SplineMatrix a) {
      requireVectors(spec, a);
      Splitting splitting =
          new SplineSplitting(
              a, matrix -> plain(smoother, matrix), matrix -> plain(onEdges, matrix));
      int usual = (int) Math.pow(a.space().box().axes().get(0).degree(), a.space().dimension());
      List<Preconditioner> cycle =
          List.of(
              Preconditioners.inRole("smoother", splitting.smoother()),
              new InnerIteration(
                  Krylov.MINRES,
                  a,
                  a.space().inverseMass().dense(),
                  "inverse mass",
                  new StoppingRule(EXHAUSTED, steps == 0 ? usual : steps)),
              HiptmairXu.correction(splitting));
      return Preconditioners.described(
          Preconditioners.successive(
              a, Collections.nCopies(cycles, cycle).stream().flatMap(List::stream).toList()),
          new Description(
              "Hiptmair-Xu with the mass smoother, "
                  + cycles
                  + (cycles == 1 ? " cycle" : " cycles"),
              cycle.stream().map(Preconditioner::describe).toList()));
    }
  }
}
