package org.cochain.internal.solver.spec;

import java.util.function.BiFunction;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.precond.smoother.Hybrid;
import org.cochain.internal.precond.smoother.Stars;
import org.cochain.internal.solver.space.PolynomialSpace;

/**
 * A smoother on patches, which beyond the lowest order are the stars of a {@link PolynomialSpace}.
 *
 * @param onStars builds it there
 */
record StarChoice(
    PreconditionerChoice atLowestOrder, BiFunction<Stars, SystemMatrix, Smoother> onStars)
    implements PreconditionerChoice {
  @Override
  public Preconditioner build(Target target) {
    return smoother(target);
  }

  @Override
  public Smoother smoother(Target target) {
    if (!(target.space() instanceof PolynomialSpace space)) {
      return atLowestOrder.smoother(target);
    }
    Smoother own = onStars.apply(space.stars(), target.matrix());
    return space.starsHoldKernel()
        ? own
        : Hybrid.multiplicative(
            target.matrix(),
            SmootherChoices.lastDerivative(target),
            own,
            a -> smoother(target.inner(a, space.ofDegree(0))));
  }
}
