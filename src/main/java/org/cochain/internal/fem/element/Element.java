package org.cochain.internal.fem.element;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The basis functions of a mesh, with the mesh's orientations, on one cell at a time and there at
 * one point at a time. Values have three components, of which a scalar uses the first, and are
 * valid until the next move.
 */
public final class Element {

  private final MeshPiece piece;
  private final int degree;
  private final boolean isRotated;
  private final Polynomials polynomials;
  private final CellMap map;
  private final double[] position = new double[3];
  private ReferenceElement reference;
  private ReferenceElement.Basis basis = new ReferenceElement.Basis(new int[0], new int[0]);
  private double[][] values = {};
  private double[][] derivatives = {};
  private List<Sample> rule = List.of();
  private @Nullable Sample sample;

  // A load needs only one of the two.
  private boolean hasValues;
  private boolean hasDerivatives;

  /** {@code isRotated} makes fluxes of plane 1-forms, by turning them a right angle clockwise. */
  public Element(MeshPiece piece, int degree, boolean isRotated, Polynomials polynomials) {
    this.piece = piece;
    this.degree = degree;
    this.isRotated = isRotated;
    this.polynomials = polynomials;
    map = new CellMap(piece);
    reference =
        ReferenceElement.of(
            Shape.of(piece.info().dimension(), piece.info().dimension() + 1), degree, polynomials);
  }

  /** The lowest-order nodal functions, which serve whoever needs the cells' geometry alone. */
  public static Element geometry(MeshPiece piece) {
    return new Element(piece, 0, false, Polynomials.LOWEST);
  }

  public void moveTo(int cell) {
    if (size() == 0 || piece.cells().shape(cell) != reference.shape) {
      reference = ReferenceElement.of(piece.cells().shape(cell), degree, polynomials);
      int size = reference.slots().size();
      basis = new ReferenceElement.Basis(new int[size], new int[size]);
      values = new double[size][3];
      derivatives = new double[size][3];
      rule = List.of();
    }
    map.moveTo(cell);
    reference.select(piece, cell, basis);
  }

  /** The number of basis functions on this cell. */
  public int size() {
    return values.length;
  }

  public LocalDof slot(int function) {
    return reference.slots().get(function);
  }

  CellMap map() {
    return map;
  }

  ReferenceElement reference() {
    return reference;
  }

  ReferenceElement.Basis basis() {
    return basis;
  }

  /** A rule that is exact for the product of two basis functions on an affine cell. */
  public List<Sample> rule() {
    if (map.order() > 1) {
      // No rule is exact here. This one is for the load of a constant, which so stays compatible.
      return rule(reference.exactness() + 2 * (map.order() - 1));
    }
    if (rule.isEmpty()) {
      rule = rule(reference.exactness());
    }
    return rule;
  }

  /** A rule that is exact up to a polynomial degree on the reference cell. */
  public List<Sample> rule(int exactness) {
    return reference.rule(exactness);
  }

  /**
   * A rule on a side of a simplex. Its weights sum to 1, and both cells list its points alike if
   * each gives its frame.
   */
  public List<Sample> ruleOnSide(int side, int frame, int exactness) {
    int dimension = reference.shape.dimension() - 1;
    double[][] corners =
        Chain.points(reference.shape, reference.shape.inFrame(dimension, side, frame));
    return Quadrature.onSimplex(dimension, exactness).stream()
        .map(point -> reference.sample(DenseRows.combination(point.at(), corners), point.weight()))
        .toList();
  }

  /** A point of the reference cell, for all cells of this one's shape. It is costly to make. */
  public Sample sample(double[] point) {
    return reference.sample(point, 0);
  }

  /** Moves to a point of this cell's reference element. */
  public void at(Sample point) {
    sample = point;
    map.at(point);
    hasValues = false;
    hasDerivatives = false;
  }

  /** The point of the last move, or that at which an {@link #interpolant} is asking its field. */
  public Sample point() {
    return Objects.requireNonNull(sample);
  }

  /** The unit normal of a side, at a point on that side. */
  public double[] outwardNormal(int side) {
    double[] normal = outward(LowestElement.of(reference.shape, 0).onSide(side).get(0).measure());
    Vectors.scale(1 / Vectors.norm(normal), normal);
    return normal;
  }

  private double[] outward(double[] measure) {
    double[] normal = map.carrySide(measure);
    Vectors.scale(Math.signum(map.determinant()), normal);
    if (reference.shape.dimension() == 2) {
      Vectors.turnClockwise(normal);
    }
    return normal;
  }

  /**
   * For each basis function, the integral over a side of its outward flux times a weight at each
   * position.
   */
  public double[] weightedFluxes(int side, ToDoubleFunction<double[]> weight) {
    double[] fluxes = new double[size()];
    for (ReferenceElement.Probe probe : reference.onSide(side)) {
      at(probe.sample());
      double[] normal = outward(probe.measure());
      Vectors.scale(weight.applyAsDouble(position()), normal);
      Arrays.setAll(fluxes, f -> fluxes[f] + Vectors.dot(normal, value(f)));
    }
    return fluxes;
  }

  /** The volume that the point stands for in its rule. */
  public double weight() {
    return point().weight() * Math.abs(map.determinant());
  }

  public double[] position() {
    map.locate(point(), position);
    return position;
  }

  public double[] value(int function) {
    if (!hasValues) {
      map.carry(degree, point().forms(), basis, values);
      for (int f = 0; isRotated && f < values.length; f++) {
        Vectors.turnClockwise(values[f]);
      }
      hasValues = true;
    }
    return values[function];
  }

  public double[] derivative(int function) {
    if (!hasDerivatives) {
      map.carry(degree + 1, point().derivatives(), basis, derivatives);
      hasDerivatives = true;
    }
    return derivatives[function];
  }

  /**
   * 1 if the cell is right-handed at all points of its rule, -1 if left-handed, and otherwise 0.
   */
  public int handedness() {
    int sum = 0;
    for (Sample point : rule()) {
      map.at(point);
      sum += (int) Math.signum(map.determinant());
    }
    return sum / rule().size();
  }

  /**
   * A field's unknown for each basis function, until the next cell. At the lowest order that is its
   * value, its integral along an edge, its flux or its mass. The field is asked only on the
   * function's entity.
   */
  public IntToDoubleFunction interpolant(UnaryOperator<double[]> field) {
    double[] form = new double[3];
    double[] turned = new double[3];
    return reference.interpolant(
        basis,
        point -> {
          at(point);
          double[] value = field.apply(position());
          turned[0] = -value[1];
          turned[1] = value[0];
          map.pullBack(degree, isRotated ? turned : value, form);
          return form;
        });
  }
}
