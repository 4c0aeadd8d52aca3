package org.cochain.internal.fem.element;

import java.util.List;
import java.util.function.UnaryOperator;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * The basis functions of a mesh, with the mesh's orientations, on one cell at a time and there at
 * one point at a time. Values have three components, of which a scalar uses the first, and are
 * valid until the next move.
 */
public final class Element {
  private final MeshPiece piece;
  private final int degree;
  private final boolean isTurned;
  private final CellMap map;
  private final int[] signs = new int[Shape.MAX_SLOTS];
  private final double[][] values = new double[Shape.MAX_SLOTS][3];
  private final double[][] derivatives = new double[Shape.MAX_SLOTS][3];
  private final double[] position = new double[3];
  private Shape shape;
  private ReferenceElement reference;
  private List<Sample> rule;
  private Sample sample;

  /** {@code isTurned} makes fluxes of plane 1-forms, by turning them a right angle clockwise. */
  public Element(MeshPiece piece, int degree, boolean isTurned) {
    this.piece = piece;
    this.degree = degree;
    this.isTurned = isTurned;
    map = new CellMap(piece);
    shape = Shape.of(piece.info().dimension(), piece.info().dimension() + 1);
    reference = ReferenceElement.of(shape, degree);
    rule = reference.rule();
    sample = rule.get(0);
  }

  public void moveTo(int cell) {
    if (piece.cells().shape(cell) != shape) {
      shape = piece.cells().shape(cell);
      reference = ReferenceElement.of(shape, degree);
      rule = reference.rule();
    }
    map.moveTo(cell);
    for (int f = 0; f < size(); f++) {
      signs[f] = piece.sign(cell, degree, f);
    }
  }

  /** The number of basis functions on this cell. */
  public int size() {
    return reference.size();
  }

  /** A rule that is exact for the product of two basis functions on an affine cell. */
  public List<Sample> rule() {
    return rule;
  }

  /** A rule that is exact up to a polynomial degree on the reference cell. */
  public List<Sample> rule(int exactness) {
    return reference.rule(exactness);
  }

  /** Moves to a point of this cell's reference element. */
  public void at(Sample point) {
    sample = point;
    map.at(point);
    for (int f = 0; f < size(); f++) {
      map.carryForm(degree, signs[f], point.forms()[f], values[f]);
      map.carryForm(degree + 1, signs[f], point.derivatives()[f], derivatives[f]);
      if (isTurned) {
        Vectors.turnClockwise(values[f]);
      }
    }
  }

  /** The point of the last move, or that at which {@link #interpolate} is asking its field. */
  public Sample point() {
    return sample;
  }

  /** The unit normal of a side of a solid cell, at a point on that side. */
  public double[] outwardNormal(int side) {
    double[] normal = new double[3];
    map.carryMeasure(2, ReferenceElement.of(shape, 2).functional(side).get(0).measure(), normal);
    Vectors.scale(Math.signum(map.determinant()) / Vectors.norm(normal), normal);
    return normal;
  }

  /** The volume that the point stands for in its rule. */
  public double weight() {
    return sample.weight() * Math.abs(map.determinant());
  }

  public double[] position() {
    map.locate(sample, position);
    return position;
  }

  public double[] value(int function) {
    return values[function];
  }

  public double[] derivative(int function) {
    return derivatives[function];
  }

  /**
   * 1 if the cell is right-handed at all points of its rule, -1 if left-handed, and otherwise 0.
   */
  public int handedness() {
    int sum = 0;
    for (Sample point : rule) {
      map.at(point);
      sum += (int) Math.signum(map.determinant());
    }
    return sum / rule.size();
  }

  /**
   * A field's unknown in a slot: its value, or its integral along an edge, or its flux, or its
   * mass.
   */
  public double interpolate(int function, UnaryOperator<double[]> field) {
    double[] measure = new double[3];
    double sum = 0;
    for (ReferenceElement.Probe probe : reference.functional(function)) {
      sample = probe.sample();
      map.at(sample);
      map.carryMeasure(degree, probe.measure(), measure);
      if (isTurned) {
        Vectors.turnClockwise(measure);
      }
      sum += Vectors.dot(measure, field.apply(position()));
    }
    return signs[function] * sum;
  }
}
