package org.cochain.internal.fem.virtual;

import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.Field;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Vectors;

/** A function in a virtual space, as far as its projections show it. */
public final class VirtualField {
  private final VirtualSpace space;
  private final Vector unknowns;
  private final double[] extended;

  /** Collective. */
  public VirtualField(VirtualSpace space, Vector unknowns) {
    this.space = space;
    this.unknowns = unknowns;
    extended = space.entities().halo().extend(unknowns.values());
  }

  public VirtualSpace space() {
    return space;
  }

  public Vector unknowns() {
    return unknowns;
  }

  /** The mean over a cell, in three components. */
  public double[] mean(int cell) {
    VirtualElement element = space.element(cell);
    return combine(cell, element.projection().apply(element.geometry().centroid()));
  }

  public double[] meanOfDerivative(int cell) {
    return combine(cell, space.element(cell).meansOfDerivative());
  }

  private double[] combine(int cell, double[][] basis) {
    double[] sum = new double[3];
    for (int i = 0; i < basis.length; i++) {
      Vectors.addScaled(extended[space.entities().ofCell()[cell][i]], basis[i], sum);
    }
    return sum;
  }

  /** Collective. The distance in L2 of the projection from a field. */
  public double distance(Field exact) {
    return distance(exact.padded(space.components()), cell -> space.element(cell).projection());
  }

  /** Collective. That of the derivative's mean. */
  public double distanceOfDerivative(Field exact) {
    return distance(
        exact.padded(space.derivativeComponents()),
        cell -> {
          double[][] means = space.element(cell).meansOfDerivative();
          return x -> means;
        });
  }

  private double distance(
      UnaryOperator<double[]> exact, IntFunction<Function<double[], double[][]>> basisIn) {
    double[] sum = new double[1];
    for (int index = 0; index < space.mesh().cells().size(); index++) {
      int cell = index;
      Function<double[], double[][]> basis = basisIn.apply(cell);
      CellGeometry geometry = space.element(cell).geometry();
      geometry.integrate(
          (x, weight) -> {
            double[] miss = Vectors.minus(combine(cell, basis.apply(x)), exact.apply(x));
            sum[0] += weight * Vectors.dot(miss, miss);
          });
    }
    return Math.sqrt(space.mesh().communicator().allReduce(sum[0], Reduction.SUM));
  }
}
