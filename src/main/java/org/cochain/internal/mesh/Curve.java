package org.cochain.internal.mesh;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.linalg.dense.DenseRows;
import org.jspecify.annotations.Nullable;

/**
 * The polynomial displacement that takes a straight cell to a curved one. Topology, partitioning
 * and refinement see the straight cells alone; a child takes its part of the displacement, so that
 * it need not vanish at the corners, and the domain stays the same to the last digit.
 *
 * @param controls for each axis, the coefficients of the lattice's Bernstein polynomials
 */
public record Curve(Lattice lattice, double[][] controls) {
  /** Takes a displacement for each point of the lattice. */
  public static Curve of(Lattice lattice, double[][] displacements, Lattice.Values values) {
    double[][] controls = new double[3][];
    Arrays.setAll(
        controls,
        axis ->
            lattice.controls(
                Stream.of(displacements).mapToDouble(shift -> shift[axis]).toArray(), values));
    return new Curve(lattice, controls);
  }

  /** The displacement at a reference point. */
  public double[] at(double[] point) {
    return combine(lattice.polynomials(point, -1));
  }

  /** Its slope along a reference axis. */
  public double[] slope(double[] point, int axis) {
    return combine(lattice.polynomials(point, axis));
  }

  private double[] combine(double[] weights) {
    return new double[] {
      DenseRows.dot(weights, controls[0]),
      DenseRows.dot(weights, controls[1]),
      DenseRows.dot(weights, controls[2])
    };
  }

  /**
   * The same polynomial on a cell of the same shape, whose corners have these reference points
   * here.
   */
  public Curve over(IntFunction<double[]> corner) {
    double[] origin = corner.apply(0);
    double[][] axes = new double[lattice.shape().dimension()][];
    Arrays.setAll(
        axes, axis -> Vectors.minus(corner.apply(lattice.shape().cornerAlong(axis)), origin));
    double[][] displacements = new double[lattice.size()][];
    for (int index = 0; index < displacements.length; index++) {
      double[] point = DenseRows.combination(lattice.point(index), axes);
      Vectors.addScaled(1, origin, point);
      displacements[index] = at(point);
    }
    return of(lattice, displacements, Lattice.Values.UNIFORM);
  }

  /** Takes one factor, or one for each axis. */
  public Curve scaled(double... factors) {
    double[][] scaled = new double[3][];
    Arrays.setAll(
        scaled,
        axis ->
            DoubleStream.of(controls[axis]).map(x -> x * factors[axis % factors.length]).toArray());
    return new Curve(lattice, scaled);
  }

  static void write(@Nullable Curve curve, MessageWriter out) {
    out.put(curve == null ? 0 : curve.lattice.order());
    if (curve != null) {
      Stream.of(curve.controls).flatMapToDouble(DoubleStream::of).forEach(out::putDouble);
    }
  }

  static @Nullable Curve read(Message in, Shape shape) {
    int order = in.nextInt();
    if (order == 0) {
      return null;
    }
    Lattice lattice = Lattice.of(shape, order);
    double[][] controls = new double[3][lattice.size()];
    for (double[] axis : controls) {
      Arrays.setAll(axis, index -> in.nextDouble());
    }
    return new Curve(lattice, controls);
  }
}
