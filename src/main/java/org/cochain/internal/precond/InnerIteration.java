package org.cochain.internal.precond;

import java.util.Optional;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.Krylov;

/**
 * A Krylov method as a preconditioner. It is not linear, and so needs a flexible method around it.
 */
public final class InnerIteration extends Overwriting {
  private final KrylovMethod method;
  private final StoppingRule rule;
  private final Description description;

  public InnerIteration(
      Krylov krylov, LinearOperator a, LinearOperator b, String nameOfB, StoppingRule rule) {
    super(a.range());
    this.rule = rule;
    method = KrylovMethod.of(krylov, a, a, b);
    description =
        Description.of(rule.maxIterations() + " steps of " + krylov + " with the " + nameOfB);
  }

  @Override
  public void apply(Vector b, Vector x) {
    x.setZero();
    method.improve(b, x, rule);
  }

  @Override
  public Optional<String> whyNotSpd() {
    return Optional.of("an inner iteration is not linear");
  }

  @Override
  public Description describe() {
    return description;
  }
}
