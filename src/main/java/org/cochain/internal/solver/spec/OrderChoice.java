package org.cochain.internal.solver.spec;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.multigrid.DirectSolve;
import org.cochain.internal.precond.smoother.Chebyshev;
import org.cochain.internal.solver.space.PolynomialSpace;

/**
 * The choice {@code pmg}: multigrid in the polynomial order, down to the lowest.
 *
 * @param halves whether each level has half the order, as a point smoother needs. Stars go straight
 *     to the lowest
 * @param coarse the method at the lowest order
 */
record OrderChoice(PreconditionerChoice smoother, boolean halves, PreconditionerChoice coarse)
    implements PreconditionerChoice {
  /** One step at the lowest order would set the count of the whole, and more cost little. */
  private static final int COARSE_STEPS = 3;

  /**
   * It takes about the iterations of multiplicative Schwarz in less time, and on any partition the
   * same.
   */
  private static final PreconditionerChoice STARS = SmootherChoices.patch(3);

  private static final List<String> ON_STARS = List.of("schwarz", "patch");

  static OrderChoice of(Spec spec, Vocabulary vocabulary) {
    Optional<Spec> smoother = spec.allowing("smoother", "coarse").find("smoother");
    return new OrderChoice(
        smoother
            .map(
                value -> vocabulary.levelSmoother(value, point -> SmootherChoices.hybrid(point, 1)))
            .orElse(STARS),
        smoother.filter(value -> !ON_STARS.contains(value.word())).isPresent(),
        spec.get("coarse", vocabulary::any, Automatic::build));
  }

  /**
   * A method for the lowest order, which on a higher one is the coarse solver of the default cycle.
   */
  static OrderChoice above(PreconditionerChoice method) {
    return new OrderChoice(STARS, false, method);
  }

  @Override
  public Optional<HodgeChoice> auxiliaryScheme() {
    return coarse.auxiliaryScheme();
  }

  @Override
  public Preconditioner build(Target target) {
    if (!(target.space() instanceof PolynomialSpace space)) {
      return coarse.build(target);
    }
    SystemMatrix a = target.matrix();
    if (space.isDiscontinuous()) {
      return space.stars().inCells(a);
    }
    String name = "p-multigrid at order " + space.order();
    return Preconditioners.metered(
        name,
        a.layout(),
        () -> {
          Smoother s = smoother.smoother(target);
          Preconditioner correction =
              correction(target, space.ofOrder(halves ? (space.order() + 1) / 2 : 1));
          return Preconditioners.described(
              Preconditioners.smoothed(s, correction),
              Description.of(
                  name, s.describe().as("smoother"), correction.describe().as("coarse")));
        });
  }

  private Preconditioner correction(Target target, PolynomialSpace.Subspace lower) {
    FixedUnknowns fixed =
        FixedUnknowns.of(target.matrix().sparse()).columnsOf(lower.prolongation());
    SparseMatrix p = fixed.removeFrom(lower.prolongation());
    SystemMatrix a = target.matrix().galerkin(p).withEssentialRows(row -> fixed.marks()[row] > 0);
    Preconditioner b = build(target.inner(a, lower.space()));
    boolean isRepeated = lower.space().isLowestOrder() && !(b instanceof DirectSolve);
    return Preconditioners.inSubspace(p, isRepeated ? Chebyshev.solving(a, b, COARSE_STEPS) : b);
  }
}
