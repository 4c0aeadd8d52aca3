package org.cochain.internal.problem.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Vectors;

/**
 * Samples, differentiates and integrates functions, on one simplex at a time, which may be curved.
 */
final class CellCalculus {
  /** A finite element function and its derivative. */
  record Jet(Values value, Values derivative) {}

  private final MeshPiece piece;
  private final int dimension;
  private final CellPolynomials polynomials;
  private final Element geometry;
  private final double[] weights;
  private final double[][] positions;

  /**
   * At each point, the gradients of the barycentric coordinates. A straight cell uses the first
   * point's.
   */
  private final double[][][] gradients;

  private final double[] argument = new double[3];
  private final double[] result = new double[3];
  private final double[][] axes = {new double[3], new double[3], {0, 0, 1}};
  private int cell;
  private boolean isStraight;
  private double volume;
  private double size;

  CellCalculus(MeshPiece piece, int degree) {
    this.piece = piece;
    dimension = piece.info().dimension();
    polynomials = CellPolynomials.of(piece, degree);
    geometry = Element.geometry(piece);
    weights = new double[polynomials.points().size()];
    positions = new double[weights.length][3];
    gradients = new double[weights.length][dimension + 1][3];
  }

  void moveTo(int newCell) {
    cell = newCell;
    isStraight = piece.cells().curve(cell) == null;
    geometry.moveTo(cell);
    volume = 0;
    for (int point = 0; point < weights.length; point++) {
      geometry.at(polynomials.points().get(point));
      weights[point] = geometry.weight();
      volume += weights[point];
      System.arraycopy(geometry.position(), 0, positions[point], 0, 3);
      for (int corner = 0; corner <= dimension && (point == 0 || !isStraight); corner++) {
        System.arraycopy(geometry.derivative(corner), 0, gradients[point][corner], 0, 3);
      }
    }
    size = dimension == 2 ? Math.sqrt(volume) : Math.cbrt(volume);
  }

  int index() {
    return cell;
  }

  int group() {
    return piece.cells().group(cell);
  }

  /** The n-th root of the volume. */
  double size() {
    return size;
  }

  /** A side's length, or the root of its area. */
  double sizeOf(int side) {
    double area = dimension * volume * Vectors.norm(gradients[0][side]);
    return dimension == 2 ? area : Math.sqrt(area);
  }

  CellPolynomials polynomials() {
    return polynomials;
  }

  /** A field of the last degree has a derivative without components. */
  Jet sample(DiscreteField field) {
    FiniteElementSpace space = field.space();
    double[][] value = blank(space.components());
    double[][] derivative = blank(space.isDiscontinuous() ? 0 : space.derivativeComponents());
    Element element = field.moveTo(cell);
    List<Sample> rule =
        space.polynomials().order() == polynomials.lattice().order() && isStraight
            ? element.rule()
            : element.rule(polynomials.exactness());
    for (int point = 0; point < weights.length; point++) {
      element.at(rule.get(point));
      for (int f = 0; f < element.size(); f++) {
        double coefficient = field.coefficient(space.unknowns().of(cell, f));
        add(coefficient, element.value(f), point, value);
        if (derivative.length > 0) {
          add(coefficient, element.derivative(f), point, derivative);
        }
      }
    }
    return new Jet(new Values(value), new Values(derivative));
  }

  private static void add(double factor, double[] value, int point, double[][] components) {
    for (int c = 0; c < components.length; c++) {
      components[c][point] += factor * value[c];
    }
  }

  Values sample(Field field, int components) {
    return sample(field, components, point -> positions[point]);
  }

  /** Boundary data, which are asked on their side only, and carried into the cell unchanged. */
  Values sampleOnSide(Field field, int components, int side) {
    return sample(
        field,
        components,
        point -> {
          geometry.at(polynomials.flattenedOnto(side).get(point));
          return geometry.position();
        });
  }

  private Values sample(Field field, int components, IntFunction<double[]> position) {
    double[][] values = blank(components);
    double[] value = new double[components];
    for (int point = 0; point < weights.length; point++) {
      field.evaluate(position.apply(point), value);
      store(value, point, values);
    }
    return new Values(values);
  }

  Values coderivative(Adjoint adjoint, Values v) {
    double[][] coefficients = v.coefficients(polynomials);
    double[][] values = blank(adjoint.components(dimension));
    for (int point = 0; point < weights.length; point++) {
      Arrays.fill(result, 0);
      for (int axis = 0; axis < dimension; axis++) {
        evaluate(coefficients, polynomials.slopes(axis, point));
        adjoint.add(gradients[isStraight ? 0 : point][axis + 1], argument, result);
      }
      store(result, point, values);
    }
    return new Values(values);
  }

  double squaredNorm(Values v) {
    double sum = 0;
    for (int c = 0; c < v.size(); c++) {
      double[] values = v.component(c);
      for (int point = 0; point < weights.length; point++) {
        sum += weights[point] * values[point] * values[point];
      }
    }
    return sum;
  }

  /**
   * The trace on a side, times the roots of the quadrature's weights. The sum of both cells' traces
   * is the jump, and its squares sum to the squared norm.
   */
  double[] trace(Adjoint adjoint, Values v, int side) {
    CellPolynomials.Table table = polynomials.side(side, piece.frame(cell, dimension - 1, side));
    int components = adjoint.components(dimension);
    if (components > 1) {
      alignAxes(side);
    }
    double[] trace = new double[table.values().length * components];
    double[][] coefficients = v.coefficients(polynomials);
    double[] inward = gradients[0][side];
    double density = 0;
    for (int point = 0; point < table.values().length; point++) {
      Sample sample = table.points().get(point);
      if (point == 0 || !isStraight) {
        geometry.at(sample);
        inward = isStraight ? inward : geometry.derivative(side);
        // The side's measure is |grad lambda| det J / (n - 1)!, and the normal is divided by the
        // same length.
        density = geometry.weight() / sample.weight() / (dimension - 1) / Vectors.norm(inward);
      }
      double weight = Math.sqrt(density * sample.weight());
      evaluate(coefficients, table.values()[point]);
      Arrays.fill(result, 0);
      adjoint.add(inward, argument, result);
      for (int c = 0; c < components; c++) {
        trace[point * components + c] =
            weight * (components == 1 ? result[0] : Vectors.dot(axes[c], result));
      }
    }
    return trace;
  }

  /**
   * Sets an orthonormal basis from a side's own vertices. Both of its cells then give a trace the
   * same components, even where a periodic boundary joins them by a rotation.
   */
  private void alignAxes(int side) {
    int frame = piece.frame(cell, dimension - 1, side);
    int[] corners = piece.cells().shape(cell).inFrame(dimension - 1, side, frame);
    piece.vector(cell, corners[0], corners[1], axes[0]);
    if (dimension == 3) {
      piece.vector(cell, corners[0], corners[2], axes[1]);
      Vectors.cross(axes[0], axes[1], axes[2]);
    }
    Vectors.cross(axes[2], axes[0], axes[1]);
    for (double[] axis : axes) {
      Vectors.scale(1 / Vectors.norm(axis), axis);
    }
  }

  private void evaluate(double[][] coefficients, double[] basis) {
    for (int c = 0; c < 3; c++) {
      argument[c] = c < coefficients.length ? DenseRows.dot(coefficients[c], basis) : 0;
    }
  }

  private double[][] blank(int components) {
    // The JVM allocates an array of arrays in one go far more slowly.
    double[][] values = new double[components][];
    for (int c = 0; c < components; c++) {
      values[c] = new double[weights.length];
    }
    return values;
  }

  private static void store(double[] value, int point, double[][] components) {
    for (int c = 0; c < components.length; c++) {
      components[c][point] = value[c];
    }
  }
}
