package org.cochain.internal.studies.support;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.mesh.Vectors;

/**
 * One field for each degree in three dimensions, with its derivative.
 *
 * @param values u of degree 0 to 3
 * @param derivatives grad u, curl u and div u of the first three
 */
public record KnownFields(
    List<UnaryOperator<double[]>> values, List<UnaryOperator<double[]>> derivatives) {
  /** Quadratics, whose unknowns are found without error. */
  public static final KnownFields POLYNOMIALS =
      new KnownFields(
          List.of(
              KnownFields::quadratic,
              KnownFields::quadraticField,
              KnownFields::quadraticField,
              KnownFields::quadratic),
          List.of(
              x -> new double[] {x[1], x[0] + 3 * x[2], 3 * x[1] - 4 * x[2]},
              x -> new double[] {x[2], 1 - 2 * x[0], -x[1] - x[0]},
              x -> new double[] {4 * x[1] - x[0]}));

  private static final double[] WAVE = {1.1, -0.7, 1.3};
  private static final double[] AMPLITUDE = {1, 2, -1.5};

  /** Plane waves sin(1 + k.x), oblique to the axes and times a constant vector where need be. */
  public static final KnownFields WAVES =
      new KnownFields(
          List.of(
              x -> sine(x, 1), x -> sine(x, AMPLITUDE), x -> sine(x, AMPLITUDE), x -> sine(x, 1)),
          List.of(
              x -> cosine(x, WAVE),
              x -> cosine(x, cross(WAVE, AMPLITUDE)),
              x -> cosine(x, Vectors.dot(WAVE, AMPLITUDE))));

  /** The f for which a wave of degree 0 to 2 solves (du, dv) + (u, v) = (f, v). */
  public static UnaryOperator<double[]> waveSource(int degree) {
    if (degree == 0) {
      return x -> sine(x, 1 + Vectors.dot(WAVE, WAVE));
    }
    double[] amplitude = AMPLITUDE.clone();
    if (degree == 1) {
      Vectors.addScaled(-1, cross(WAVE, cross(WAVE, AMPLITUDE)), amplitude);
    } else {
      Vectors.addScaled(Vectors.dot(WAVE, AMPLITUDE), WAVE, amplitude);
    }
    return x -> sine(x, amplitude);
  }

  private static double[] quadratic(double[] x) {
    return new double[] {1 + x[0] * x[1] - 2 * x[2] * x[2] + 3 * x[1] * x[2]};
  }

  private static double[] quadraticField(double[] x) {
    return new double[] {
      x[0] * x[1] + x[2], x[2] * x[2] - x[0] * x[1], 1 + x[0] * x[0] + 3 * x[1] * x[2]
    };
  }

  private static double[] sine(double[] x, double... amplitude) {
    return times(Math.sin(1 + Vectors.dot(WAVE, x)), amplitude);
  }

  private static double[] cosine(double[] x, double... amplitude) {
    return times(Math.cos(1 + Vectors.dot(WAVE, x)), amplitude);
  }

  private static double[] times(double factor, double[] amplitude) {
    double[] product = new double[amplitude.length];
    Arrays.setAll(product, i -> factor * amplitude[i]);
    return product;
  }

  private static double[] cross(double[] a, double[] b) {
    double[] product = new double[3];
    Vectors.cross(a, b, product);
    return product;
  }
}
