package org.cochain.internal.linalg.tensor;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The Kronecker product of a matrix for each axis of a grid, in which x runs fastest. A plane grid
 * has one point along y.
 */
public record Kronecker(Band x, Band y, Band z) {
  private static final Band ONE = Band.identity(1);

  /** Takes the factor for each of two or three axes. */
  public static Kronecker of(int dimension, IntFunction<Band> factor) {
    return new Kronecker(
        factor.apply(0), dimension == 3 ? factor.apply(1) : ONE, factor.apply(dimension - 1));
  }

  public Kronecker transpose() {
    return new Kronecker(x.transpose(), y.transpose(), z.transpose());
  }

  Kronecker times(Kronecker right) {
    return new Kronecker(x.times(right.x), y.times(right.y), z.times(right.z));
  }

  /** The entries in one plane of the argument. */
  public int planeColumns() {
    return x.columns() * y.columns();
  }

  /** The entries in one plane of the result. */
  public int planeRows() {
    return x.rows() * y.rows();
  }

  /** The length of the array that {@link #addInPlane} works in. */
  public int workLength() {
    return x.columns() * y.rows();
  }

  /** Adds the product of the factors for x and y with one plane to another plane. */
  public void addInPlane(double[] plane, int from, double[] work, double[] result, int at) {
    Arrays.fill(work, 0, workLength(), 0);
    for (int line = 0; line < y.rows(); line++) {
      y.addBlocks(line, 1, plane, from, x.columns(), work, line * x.columns());
    }
    x.addLines(y.rows(), work, 0, result, at);
  }
}
