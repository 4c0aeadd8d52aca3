package org.cochain.internal.precond.smoother;

import java.util.Arrays;
import java.util.List;
import org.cochain.internal.krylov.Spectrum;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.Overwriting;
import org.cochain.internal.precond.Preconditioner;
import org.cochain.internal.precond.Preconditioners;
import org.cochain.internal.precond.Probes;
import org.cochain.internal.precond.Smoother;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.SetupContext;

/**
 * A Chebyshev polynomial in B A, fitted to a Lanczos estimate of its spectrum. It depends on how
 * the rows are divided among ranks no more than B does.
 */
public final class Chebyshev extends Overwriting implements Smoother {
  /** The smoother with the diagonal as B. */
  public record Settings(int degree) implements SmootherRecipe {
    @Override
    public Smoother smoother(SetupContext context) {
      SystemOperator a = context.operator();
      return smoothing(a, Preconditioners.jacobi(a), degree, "Chebyshev of degree " + degree);
    }
  }

  /** Lanczos approaches the largest eigenvalue from below. */
  private static final double SAFETY = 1.1;

  private final LinearOperator a;
  private final Preconditioner inner;

  /** Step k is kept[k] times the one before, plus gain[k] times B r. */
  private final double[] kept;

  private final double[] gain;
  private final Description description;
  private final Vector residual;
  private final Vector step;
  private final Vector work;

  private Chebyshev(
      LinearOperator a,
      Preconditioner inner,
      double[] kept,
      double[] gain,
      Description description) {
    super(a.range());
    this.inner = inner;
    this.kept = kept;
    this.gain = gain;
    this.description = description;
    this.a = a;
    residual = Vector.zeros(a.range());
    step = Vector.zeros(a.range());
    work = Vector.zeros(a.range());
  }

  /**
   * Collective. The fourth kind (Lottes, Numer. Linear Algebra Appl. 30, 2023), which damps all but
   * the low end of the spectrum.
   */
  public static Smoother smoothing(
      SystemOperator a, Preconditioner inner, int degree, String name) {
    return smoothing(a.packed(), inner, Probes.spectrum(a, inner), degree, name);
  }

  /** Collective. B times 4 / (3 rho), which is the polynomial of degree 1. */
  static Smoother damped(SystemOperator a, Preconditioner b) {
    return smoothing(a, b, 1, "damped " + b.describe().label());
  }

  /** A smoother for which the spectrum of B A is known. */
  public static Smoother smoothing(
      LinearOperator a, Preconditioner inner, Spectrum spectrum, int degree, String name) {
    double rho = upperBound(spectrum);
    double[] kept = new double[degree];
    double[] gain = new double[degree];
    Arrays.setAll(kept, k -> (2.0 * k - 1) / (2 * k + 3));
    Arrays.setAll(gain, k -> (8.0 * k + 4) / (2 * k + 3) / rho);
    return new Chebyshev(a, inner, kept, gain, Description.of(name));
  }

  /**
   * Collective. The first kind (Saad, Algorithm 12.1), which makes a better solver of a good one.
   */
  public static Preconditioner solving(SystemOperator a, Preconditioner inner, int degree) {
    return solving(a, inner, Probes.spectrum(a, inner), degree);
  }

  /** The same where the spectrum of B A is known. */
  public static Preconditioner solving(
      SystemOperator a, Preconditioner inner, Spectrum spectrum, int degree) {
    double high = upperBound(spectrum);
    // Reaching for outliers would spoil the polynomial on the rest of the spectrum.
    double reach = high / (3.0 * degree * degree);
    double low = spectrum.smallest() > reach ? spectrum.smallest() : reach;
    double sigma = (high + low) / (high - low);
    double[] kept = new double[degree];
    double[] gain = new double[degree];
    gain[0] = 2 / (high + low);
    double rho = 1 / sigma;
    for (int k = 1; k < degree; k++) {
      double next = 1 / (2 * sigma - rho);
      kept[k] = next * rho;
      gain[k] = 4 * next / (high - low);
      rho = next;
    }
    return new Chebyshev(
        a.packed(),
        inner,
        kept,
        gain,
        Description.of("Chebyshev of degree " + degree, inner.describe()));
  }

  /** A matrix without entries gives no estimate, and needs none. */
  private static double upperBound(Spectrum spectrum) {
    return SAFETY * (Double.isNaN(spectrum.largest()) ? 1 : spectrum.largest());
  }

  @Override
  public void presmooth(Vector b, Vector x, Vector r) {
    x.setZero();
    r.set(b);
    relax(x, r);
    subtractStep(r);
  }

  @Override
  public void postsmooth(Vector b, Vector x) {
    a.residual(b, x, residual);
    relax(x, residual);
  }

  /** The polynomial is symmetric, so once is enough. */
  @Override
  public void apply(Vector b, Vector x) {
    x.setZero();
    residual.set(b);
    relax(x, residual);
  }

  /** Takes all steps; r ends as the residual from before the last of them. */
  private void relax(Vector x, Vector r) {
    step.setZero();
    for (int k = 0; k < gain.length; k++) {
      if (k > 0) {
        subtractStep(r);
      }
      inner.apply(r, work);
      step.combine(kept[k], gain[k], work);
      x.add(1, step);
    }
  }

  private void subtractStep(Vector r) {
    a.apply(step, work);
    r.add(-1, work);
  }

  @Override
  public List<Preconditioner> parts() {
    return List.of(inner);
  }

  @Override
  public Description describe() {
    return description;
  }
}
