package org.cochain.internal.studies.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.cochain.internal.krylov.KrylovMethod;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.LinearOperator;
import org.cochain.internal.linalg.Vector;
import org.cochain.krylov.Krylov;

/** Condition numbers of operators that are known by their products. All is collective. */
public final class Spectra {
  private static final long SEED = 7;

  /**
   * A subdiagonal entry below this share of its neighbours on the diagonal splits a Hessenberg
   * matrix.
   */
  private static final double NEGLIGIBLE = 1e-13;

  private Spectra() {}

  /** The product of operators in one layout; the last acts first. */
  public static LinearOperator product(LinearOperator... factors) {
    return LinearOperator.of(
        factors[0].range(),
        (x, y) -> {
          y.set(x);
          for (int k = factors.length - 1; k >= 0; k--) {
            y.set(factors[k].times(y));
          }
        });
  }

  /**
   * That of B A for positive definite factors, from the Lanczos process within CG. It is a lower
   * bound, and a load may all but miss an end of the spectrum, so two are tried.
   */
  public static double byConjugateGradients(LinearOperator a, LinearOperator b) {
    KrylovMethod cg = KrylovMethod.of(Krylov.CG, a, a, b);
    StoppingRule rule = new StoppingRule(1e-6, 20_000);
    return LongStream.of(SEED, SEED + 1)
        .mapToObj(seed -> Solves.by(cg, Vector.random(a.range(), seed), rule))
        .mapToDouble(result -> result.spectrum().condition())
        .max()
        .orElseThrow();
  }

  /** The largest magnitude of an eigenvalue. */
  public static double radius(LinearOperator t, int steps) {
    return magnitudes(t, steps).getMax();
  }

  /** The extreme magnitudes of the Ritz values after so many steps of Arnoldi's method. */
  public static DoubleSummaryStatistics magnitudes(LinearOperator t, int steps) {
    double[][] h = new double[steps + 1][steps];
    double[] shares = new double[steps];
    List<Vector> basis = new ArrayList<>();
    Vector next = Vector.random(t.range(), SEED);
    for (int j = 0; j < steps; j++) {
      next.scale(1 / next.norm());
      basis.add(next);
      next = t.times(next);
      for (int pass = 0; pass < 2; pass++) {
        next.dots(basis, shares);
        for (int i = 0; i <= j; i++) {
          next.add(-shares[i], basis.get(i));
          h[i][j] += shares[i];
        }
      }
      h[j + 1][j] = next.norm();
    }
    return DoubleStream.of(magnitudes(Arrays.copyOf(h, steps))).summaryStatistics();
  }

  /**
   * Not collective. Those of the eigenvalues of a Hessenberg matrix, by QR steps in complex
   * arithmetic with Wilkinson's shifts.
   */
  public static double[] magnitudes(double[][] hessenberg) {
    Complex[][] h =
        Stream.of(hessenberg)
            .map(
                row ->
                    DoubleStream.of(row).mapToObj(x -> new Complex(x, 0)).toArray(Complex[]::new))
            .toArray(Complex[][]::new);
    double[] magnitudes = new double[h.length];
    for (int last = h.length - 1; last >= 0; last--) {
      for (int step = 0;
          last > 0
              && step < 100
              && h[last][last - 1].abs()
                  > NEGLIGIBLE * (h[last][last].abs() + h[last - 1][last - 1].abs());
          step++) {
        qrStep(h, last, shift(h, last));
      }
      magnitudes[last] = h[last][last].abs();
    }
    return magnitudes;
  }

  /** The eigenvalue of the last two rows that is nearer to the last entry. */
  private static Complex shift(Complex[][] h, int last) {
    Complex half = h[last - 1][last - 1].minus(h[last][last]).times(new Complex(0.5, 0));
    Complex root = half.times(half).plus(h[last - 1][last].times(h[last][last - 1])).sqrt();
    return h[last][last].plus(
        half.plus(root).abs() < half.minus(root).abs() ? half.plus(root) : half.minus(root));
  }

  private static void qrStep(Complex[][] h, int last, Complex shift) {
    Complex[][] rotations = new Complex[last][];
    IntStream.rangeClosed(0, last).forEach(i -> h[i][i] = h[i][i].minus(shift));
    for (int i = 0; i < last; i++) {
      Complex scale = new Complex(1 / Math.hypot(h[i][i].abs(), h[i + 1][i].abs()), 0);
      Complex c = h[i][i].times(scale);
      Complex s = h[i + 1][i].times(scale);
      rotations[i] = new Complex[] {c, s};
      for (int j = i; j <= last; j++) {
        Complex upper = h[i][j];
        h[i][j] = c.conjugate().times(upper).plus(s.conjugate().times(h[i + 1][j]));
        h[i + 1][j] = c.times(h[i + 1][j]).minus(s.times(upper));
      }
    }
    for (int j = 0; j < last; j++) {
      Complex c = rotations[j][0];
      Complex s = rotations[j][1];
      for (int i = 0; i <= j + 1; i++) {
        Complex left = h[i][j];
        h[i][j] = left.times(c).plus(h[i][j + 1].times(s));
        h[i][j + 1] = h[i][j + 1].times(c.conjugate()).minus(left.times(s.conjugate()));
      }
    }
    IntStream.rangeClosed(0, last).forEach(i -> h[i][i] = h[i][i].plus(shift));
  }

  private record Complex(double re, double im) {
    Complex plus(Complex z) {
      return new Complex(re + z.re, im + z.im);
    }

    Complex minus(Complex z) {
      return new Complex(re - z.re, im - z.im);
    }

    Complex times(Complex z) {
      return new Complex(re * z.re - im * z.im, re * z.im + im * z.re);
    }

    Complex conjugate() {
      return new Complex(re, -im);
    }

    double abs() {
      return Math.hypot(re, im);
    }

    Complex sqrt() {
      double angle = Math.atan2(im, re) / 2;
      return new Complex(Math.sqrt(abs()) * Math.cos(angle), Math.sqrt(abs()) * Math.sin(angle));
    }
  }
}
