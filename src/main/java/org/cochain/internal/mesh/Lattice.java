package org.cochain.internal.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.linalg.dense.DenseLu;

/**
 * The evenly spaced points of a simplex or a product of simplices, with x running fastest and z
 * slowest, and the Bernstein polynomial that belongs to each.
 */
public final class Lattice {
  private static final Map<Kind, Lattice> KNOWN = new ConcurrentHashMap<>();

  private record Kind(Shape shape, int order) {}

  /** What the values that are listed for the points are. */
  public enum Values {
    /** Those at the points. */
    UNIFORM,
    /** Those at the points that the Gauss-Lobatto points of the edges span. */
    LOBATTO,
    /** The coefficients of the Bernstein polynomials. */
    CONTROLS
  }

  private final Shape shape;
  private final int order;
  private final int[][] factors;
  private final List<int[]> steps = new ArrayList<>();
  private final Map<Values, DenseLu> fits = new ConcurrentHashMap<>();

  private Lattice(Kind kind) {
    shape = kind.shape;
    order = kind.order;
    factors = shape.factors();
    int side = order + 1;
    for (int index = 0; index < (shape.dimension() == 2 ? 1 : side) * side * side; index++) {
      int[] at = {index % side, index / side % side, index / side / side};
      if (Stream.of(factors).allMatch(axes -> remainder(at, axes) >= 0)) {
        steps.add(at);
      }
    }
  }

  /** Takes the number of steps along an edge. */
  public static Lattice of(Shape shape, int order) {
    return KNOWN.computeIfAbsent(new Kind(shape, order), Lattice::new);
  }

  public Shape shape() {
    return shape;
  }

  public int order() {
    return order;
  }

  public int size() {
    return steps.size();
  }

  /** A point's number of steps along each of the three axes. */
  public int[] steps(int index) {
    return steps.get(index);
  }

  public int[] stepsOfCorner(int corner) {
    return DoubleStream.of(shape.point(corner)).mapToInt(x -> order * (int) x).toArray();
  }

  public int indexOf(int[] at) {
    return Collections.binarySearch(
        steps,
        at,
        Comparator.<int[]>comparingInt(step -> step[2])
            .thenComparingInt(step -> step[1])
            .thenComparingInt(step -> step[0]));
  }

  /** Whether a point is on no side. */
  public boolean isInner(int index) {
    int[] at = steps(index);
    return Stream.of(factors)
        .allMatch(
            axes -> remainder(at, axes) > 0 && IntStream.of(axes).allMatch(axis -> at[axis] > 0));
  }

  private int remainder(int[] at, int[] axes) {
    int left = order;
    for (int axis : axes) {
      left -= at[axis];
    }
    return left;
  }

  public double[] point(int index) {
    return IntStream.of(steps(index)).mapToDouble(step -> (double) step / order).toArray();
  }

  /** The point that a value belongs to. */
  public double[] point(int index, Values values) {
    if (values != Values.LOBATTO) {
      return point(index);
    }
    int[] at = steps(index);
    double[] point = new double[3];
    for (int[] axes : factors) {
      double sum =
          lobatto(remainder(at, axes))
              + IntStream.of(axes).mapToDouble(axis -> lobatto(at[axis])).sum();
      IntStream.of(axes).forEach(axis -> point[axis] = lobatto(at[axis]) / sum);
    }
    return point;
  }

  /** A root of x L_n - L_(n-1), for the Legendre polynomials L, by Newton's method. */
  private double lobatto(int step) {
    double x = Math.cos(Math.PI * step / order);
    for (int round = 0; round < 8; round++) {
      double value = Legendre.at(order, x);
      x -= (x * value - Legendre.at(order - 1, x)) / ((order + 1) * value);
    }
    return (1 - x) / 2;
  }

  /** The Bernstein coefficients of the polynomial with these values. */
  double[] controls(double[] listed, Values values) {
    return values == Values.CONTROLS
        ? listed
        : fits.computeIfAbsent(values, this::fit).solve(listed);
  }

  private DenseLu fit(Values values) {
    double[][] rows = new double[size()][];
    Arrays.setAll(rows, index -> polynomials(point(index, values), -1));
    return new DenseLu(rows);
  }

  /** The Bernstein polynomials at a point, or their slopes along an axis that is not negative. */
  public double[] polynomials(double[] point, int slopeAxis) {
    double[] values = new double[size()];
    Arrays.fill(values, 1);
    for (int[] axes : factors) {
      double rest = 1;
      boolean isSloped = false;
      for (int axis : axes) {
        rest -= point[axis];
        isSloped |= axis == slopeAxis;
      }
      for (int index = 0; index < values.length; index++) {
        int[] at = steps(index);
        int left = remainder(at, axes);
        double value =
            isSloped
                ? powers(point, at, axes, slopeAxis) * power(rest, left)
                    - powers(point, at, axes, -1) * power(rest, left - 1)
                : powers(point, at, axes, -1) * power(rest, left);
        values[index] *= value / power(1, order);
      }
    }
    return values;
  }

  private static double powers(double[] point, int[] exponents, int[] axes, int lowered) {
    double product = 1;
    for (int axis : axes) {
      product *= power(point[axis], exponents[axis] - (axis == lowered ? 1 : 0));
    }
    return product;
  }

  /** x^n / n!, whose slope is the same for n - 1. */
  private static double power(double x, int n) {
    double product = n < 0 ? 0 : 1;
    for (int i = 1; i <= n; i++) {
      product *= x / i;
    }
    return product;
  }
}
