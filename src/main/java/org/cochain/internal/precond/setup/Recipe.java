package org.cochain.internal.precond.setup;

import java.util.Optional;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Richardson;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemOperator;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a method, from which it builds a preconditioner for any system that suits it. A
 * recipe is an immutable record beside its algorithm. Building is collective.
 */
@FunctionalInterface
public interface Recipe {
  Preconditioner build(SetupContext context);

  /** For an operator whose space is not known. */
  default Preconditioner build(SystemOperator a) {
    return build(SetupContext.of(a, DiscreteSpace.unknown()));
  }

  /** As a smoother, it takes steps x += B (b - A x). */
  default Smoother smoother(SetupContext context) {
    return Richardson.tested(build(context), context.operator());
  }

  default Smoother smoother(SystemOperator a) {
    return smoother(SetupContext.of(a, DiscreteSpace.unknown()));
  }

  /**
   * As the outermost method, which may also change the operator that is iterated on.
   *
   * @param modes set if eigenvectors are sought, and not the solution for a load
   */
  default Scheme scheme(SetupContext context, Scheme.@Nullable Modes modes) {
    return new Scheme(build(context), Optional.empty());
  }
}
