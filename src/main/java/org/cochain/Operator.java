package org.cochain;

/** A user's own linear map between distributed vectors. */
@FunctionalInterface
public interface Operator {
  /**
   * Sets y = B x. It is called on all ranks together, and must not keep the arrays.
   *
   * @param x this rank's entries of the argument, which may be overwritten
   * @param y this rank's entries of the result, all zero at first
   */
  void apply(double[] x, double[] y);
}
