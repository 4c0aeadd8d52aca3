package org.cochain.internal.studies.support;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.mesh.Vectors;

/**
 * A field on the unit square or cube whose components are products of sin(pi x) and cos(pi x) over
 * the axes. It is an eigenfunction of the Laplacian.
 *
 * @param own the phase along a component's own axis: 0 for a sine and 1 for a cosine
 * @param across that along the other axes
 */
public record SineField(int dimension, int own, int across, double... amplitudes) {
  /** Its normal part vanishes on the boundary. */
  public static SineField tangential(double... amplitudes) {
    return new SineField(amplitudes.length, 0, 1, amplitudes);
  }

  /** Its tangential part vanishes on the boundary. */
  public static SineField normal(double... amplitudes) {
    return new SineField(amplitudes.length, 1, 0, amplitudes);
  }

  public static SineField scalar(int dimension) {
    return new SineField(dimension, 0, 0, 1);
  }

  /** A solution of the Hodge Laplacian with natural conditions. */
  public static MixedSolution natural(int dimension, int degree) {
    double[] amplitudes = Arrays.copyOf(new double[] {1, 2, 3}, dimension);
    SineField vector = degree == 1 ? tangential(amplitudes) : normal(amplitudes);
    return (degree == dimension ? scalar(dimension) : vector).asForm(degree);
  }

  /** A component, differentiated along some axes. */
  public double slope(double[] x, int component, int... axes) {
    double product = amplitudes[component];
    for (int axis = 0; axis < dimension; axis++) {
      int times = 0;
      for (int along : axes) {
        times += along == axis ? 1 : 0;
        product *= along == axis ? Math.PI : 1;
      }
      product *= Math.sin(Math.PI * (x[axis] + (times + (axis == component ? own : across)) / 2.0));
    }
    return product;
  }

  /** The solution of the Hodge Laplacian with this u, as a form of some degree. */
  public MixedSolution asForm(int degree) {
    UnaryOperator<double[]> u = x -> each(amplitudes.length, c -> slope(x, c));
    UnaryOperator<double[]> f =
        x -> each(amplitudes.length, c -> dimension * Math.PI * Math.PI * slope(x, c));
    if (degree == dimension) {
      return new MixedSolution(
          x -> each(dimension, axis -> -slope(x, 0, axis)), f, u, x -> new double[0], f);
    }
    UnaryOperator<double[]> minusGradDiv =
        x -> each(dimension, axis -> -sum(c -> slope(x, c, c, axis)));
    if (degree == 1) {
      return new MixedSolution(
          x -> new double[] {-sum(c -> slope(x, c, c))}, minusGradDiv, u, this::curl, f);
    }
    UnaryOperator<double[]> curlCurl =
        x -> {
          double[] rest = f.apply(x);
          Vectors.addScaled(-1, minusGradDiv.apply(x), rest);
          return rest;
        };
    return new MixedSolution(
        this::curl, curlCurl, u, x -> new double[] {sum(c -> slope(x, c, c))}, f);
  }

  double[] curl(double[] x) {
    return dimension == 2
        ? new double[] {slope(x, 1, 0) - slope(x, 0, 1)}
        : each(3, a -> slope(x, (a + 2) % 3, (a + 1) % 3) - slope(x, (a + 1) % 3, (a + 2) % 3));
  }

  double sum(IntToDoubleFunction ofAxis) {
    double sum = 0;
    for (int axis = 0; axis < dimension; axis++) {
      sum += ofAxis.applyAsDouble(axis);
    }
    return sum;
  }

  private static double[] each(int count, IntToDoubleFunction entry) {
    double[] values = new double[count];
    Arrays.setAll(values, entry);
    return values;
  }
}
