package org.cochain.internal.precond;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;

/**
 * The step x += B (b - A x) with a symmetric B, which contracts if the spectrum of B A is below 2.
 */
public final class Richardson extends Overwriting implements Smoother {
  private final Preconditioner step;
  private final LinearOperator a;
  private final Supplier<Optional<String>> divergence;
  private final Vector residual;

  private Richardson(Preconditioner step, LinearOperator a, Supplier<Optional<String>> divergence) {
    super(a.range());
    this.step = step;
    this.divergence = divergence;
    this.a = a;
    residual = Vector.zeros(a.range());
  }

  /** For a step that is known to contract, or that will only be a term of a sum. */
  public static Smoother trusted(Preconditioner step, SystemOperator a) {
    return new Richardson(step, a.packed(), Optional::empty);
  }

  /** For any step. One that diverges makes a symmetric product indefinite, which is its flaw. */
  public static Smoother tested(Preconditioner step, SystemOperator a) {
    return new Richardson(
        step,
        a.packed(),
        () -> {
          double largest = Probes.spectrum(a, step).largest();
          return largest >= 2
              ? Optional.of(
                  String.format(
                      Locale.ROOT,
                      "'%s' is not positive definite as a smoother: it must keep the eigenvalues of"
                          + " B A below 2, but they reach %.3g",
                      step.describe().label(),
                      largest))
              : Optional.empty();
        });
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    step.apply(b, x);
    a.residual(b, x, r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    a.residual(b, x, residual);
    step.addTo(residual, x);
  }

  @Override
  public void apply(Vector b, Vector x) {
    step.apply(b, x);
  }

  @Override
  public Optional<String> whyNotSpd() {
    return step.whyNotSpd().or(divergence);
  }

  @Override
  public long rankBound() {
    return step.rankBound();
  }

  @Override
  public Description describe() {
    return step.describe();
  }
}
