package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Vectors;

/** A finite element function, evaluated on one cell at a time. Results have three components. */
public final class DiscreteField {
  private final FiniteElementSpace space;
  private final Entities unknowns;
  private final Element element;
  private final double[] coefficients;
  private int cell;

  /** Collective. */
  public DiscreteField(FiniteElementSpace space, Vector solution) {
    this.space = space;
    unknowns = space.unknowns();
    element = space.element();
    coefficients = unknowns.halo().extend(solution.values());
  }

  public FiniteElementSpace space() {
    return space;
  }

  /** This rank's unknowns, in a new vector. */
  public Vector unknowns() {
    return Vector.wrap(
        unknowns.layout(), Arrays.copyOf(coefficients, unknowns.layout().localSize()));
  }

  /** The unknown of a local entity, owned or ghost. */
  public double coefficient(int entity) {
    return coefficients[entity];
  }

  /** Returns the element on that cell, at whose point the function is then evaluated. */
  public Element moveTo(int newCell) {
    cell = newCell;
    element.moveTo(newCell);
    return element;
  }

  public double[] value() {
    return combine(element::value);
  }

  public double[] derivative() {
    return combine(element::derivative);
  }

  /** The mean over a cell of {@link #value} or {@link #derivative}. */
  public double[] mean(int ofCell, Function<DiscreteField, double[]> quantity) {
    double[] sum = new double[3];
    double volume = 0;
    for (Sample point : moveTo(ofCell).rule()) {
      element.at(point);
      Vectors.addScaled(element.weight(), quantity.apply(this), sum);
      volume += element.weight();
    }
    Vectors.scale(1 / volume, sum);
    return sum;
  }

  /** Collective. The L2 norm of a field less the {@link #value} or the {@link #derivative}. */
  public double distance(
      Function<DiscreteField, double[]> quantity, UnaryOperator<double[]> exact) {
    double sum = 0;
    for (int index = 0; index < space.mesh().cells().size(); index++) {
      for (Sample point : moveTo(index).rule()) {
        element.at(point);
        double[] error = quantity.apply(this);
        Vectors.addScaled(-1, Arrays.copyOf(exact.apply(element.position()), 3), error);
        sum += element.weight() * Vectors.dot(error, error);
      }
    }
    return Math.sqrt(space.mesh().communicator().allReduce(sum, Reduction.SUM));
  }

  private double[] combine(IntFunction<double[]> ofBasisFunction) {
    double[] sum = new double[3];
    for (int f = 0; f < element.size(); f++) {
      Vectors.addScaled(coefficients[unknowns.of(cell, f)], ofBasisFunction.apply(f), sum);
    }
    return sum;
  }
}
