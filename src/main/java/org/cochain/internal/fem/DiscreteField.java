package org.cochain.internal.fem;

import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Vectors;

/** A finite element function, evaluated on one cell at a time. Results have three components. */
public final class DiscreteField {
  private final FiniteElementSpace space;
  private final Entities unknowns;
  private final WhitneyElement element;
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

  /** The unknown of a local entity, owned or ghost. */
  public double coefficient(int entity) {
    return coefficients[entity];
  }

  public void moveTo(int newCell) {
    cell = newCell;
    element.moveTo(newCell);
  }

  public double[] value(double[] barycentric) {
    double[] sum = new double[3];
    for (int f = 0; f < element.size(); f++) {
      element.addValue(f, coefficients[unknowns.of(cell, f)], barycentric, sum);
    }
    return sum;
  }

  public double[] derivative() {
    double[] sum = new double[3];
    for (int f = 0; f < element.size(); f++) {
      Vectors.addScaled(coefficients[unknowns.of(cell, f)], element.derivative(f), sum);
    }
    return sum;
  }
}
