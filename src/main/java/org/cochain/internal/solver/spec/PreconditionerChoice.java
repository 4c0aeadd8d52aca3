package org.cochain.internal.solver.spec;

import java.util.Map;
import java.util.Optional;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.spline.SplineMatrix;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.smoother.Richardson;

/** The meaning of a preconditioner spec, for any system. Building is collective. */
@FunctionalInterface
public interface PreconditionerChoice {
  Preconditioner build(Target target);

  /** As a smoother, it takes steps x += B (b - A x). */
  default Smoother smoother(Target target) {
    return Richardson.tested(build(target), target.matrix());
  }

  /**
   * The scheme, if this is {@code hodge}, which at the top of a spec changes the matrix to iterate
   * on.
   */
  default Optional<HodgeChoice> auxiliaryScheme() {
    return Optional.empty();
  }

  /** For a matrix that is not stored. */
  default Preconditioner onSplines(SplineMatrix a) {
    throw new BadInputException(
        "splines have no stored matrix, so their preconditioner must be one of auto, hx, glt,"
            + " components, gauss-seidel, jacobi and none");
  }

  /** Checks the whole spec now, before any system is read. */
  static PreconditionerChoice parse(String text) {
    return parse(text, Map.of());
  }

  /** As {@link #parse(String)}, with further names that may stand anywhere. */
  static PreconditionerChoice parse(String text, Map<String, PreconditionerChoice> named) {
    return new Vocabulary(named).any(Spec.parse(text));
  }
}
