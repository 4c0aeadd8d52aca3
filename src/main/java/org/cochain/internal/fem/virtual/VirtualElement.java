package org.cochain.internal.fem.virtual;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.index.Indices;
import org.cochain.internal.mesh.Vectors;
import org.cochain.internal.mesh.polytope.Polygons;
import org.cochain.internal.mesh.polytope.Polytope;

/**
 * The virtual k-forms on one polytope. Their unknowns are vertex values, integrals along edges,
 * fluxes through facets, or the cell's mean.
 *
 * <p>The functions are never evaluated. N holds the unknowns of the constant fields and R gives a
 * function's mean, so that R N = I. The mass matrix |K| R'R + w (I - N R)'(I - N R) is exact if one
 * factor is constant; its weight w has the units of the first term (Beirao da Veiga, Lipnikov and
 * Manzini, The Mimetic Finite Difference Method for Elliptic Problems).
 *
 * @param isRotated whether edges in the plane carry fluxes
 */
record VirtualElement(CellGeometry geometry, int degree, boolean isRotated) {
  int size() {
    return geometry.count(degree);
  }

  VirtualElement next() {
    return new VirtualElement(geometry, degree + 1, false);
  }

  private boolean isDiscontinuous() {
    return degree == geometry.dimension();
  }

  /** An unknown's row of N: 1, an edge's vector, or a facet's measure times its normal. */
  double[] constant(int entity) {
    if (degree == 0 || isDiscontinuous()) {
      return new double[] {1, 0, 0};
    }
    double[][] points = geometry.points(degree, entity);
    return degree == 2 ? Polygons.areaNormal(points) : turned(Vectors.minus(points[1], points[0]));
  }

  private double[] turned(double[] vector) {
    if (isRotated) {
      Vectors.turnClockwise(vector);
    }
    return vector;
  }

  /**
   * The columns of R, for any degree but 0. They follow from integrating by parts against a linear
   * function.
   */
  double[][] means() {
    if (isDiscontinuous()) {
      return new double[][] {{1, 0, 0}};
    }
    Polytope cell = geometry.cell();
    double[][] means = new double[size()][3];
    double[][] bounds =
        degree < geometry.dimension() - 1 ? geometry.incidence(degree) : new double[0][];
    for (int side = 0; side < cell.sides().size(); side++) {
      double[] arm =
          Vectors.minus(geometry.centre(cell.sides().get(side).corners()), geometry.centroid());
      Vectors.scale(cell.orientation(cell.sides().get(side)) / geometry.volume(), arm);
      if (bounds.length == 0) {
        means[side] = degree == 2 || isRotated ? arm : new double[] {-arm[1], arm[0], 0};
      } else {
        addDualFaces(arm, bounds[side], means);
      }
    }
    return means;
  }

  /**
   * An edge's column is the area of the triangles between its midpoint, its faces' centroids and
   * the cell's, over |K|.
   */
  private void addDualFaces(double[] toFace, double[] signs, double[][] means) {
    double[] triangle = new double[3];
    for (int edge : Indices.where(signs.length, e -> signs[e] != 0)) {
      Vectors.cross(
          toFace,
          Vectors.minus(Polygons.centroid(geometry.points(1, edge)), geometry.centroid()),
          triangle);
      Vectors.addScaled(signs[edge] / 2, triangle, means[edge]);
    }
  }

  /** The unknowns of du from those of u. */
  double[][] derivative() {
    double[][] d = geometry.incidence(degree);
    if (next().isDiscontinuous()) {
      Arrays.setAll(d[0], side -> d[0][side] / geometry.volume());
    }
    return d;
  }

  /** The mean of du for each basis function. */
  double[][] meansOfDerivative() {
    double[][] d = derivative();
    double[][] ofNext = next().means();
    double[][] means = new double[size()][3];
    for (int row = 0; row < d.length; row++) {
      for (int i = 0; i < means.length; i++) {
        Vectors.addScaled(d[row][i], ofNext[row], means[i]);
      }
    }
    return means;
  }

  /**
   * What is known of each basis function at a point: its mean, or at degree 0 the linear function
   * with its mean gradient and its mean over the vertices.
   */
  Function<double[], double[][]> projection() {
    if (degree > 0) {
      double[][] means = means();
      return x -> means;
    }
    double[][] gradients = meansOfDerivative();
    double[] middle = Vectors.mean(geometry.cell().points());
    return x -> {
      double[] arm = Vectors.minus(x, middle);
      double[][] values = new double[gradients.length][3];
      for (int i = 0; i < values.length; i++) {
        values[i][0] = 1.0 / values.length + Vectors.dot(gradients[i], arm);
      }
      return values;
    };
  }

  /** The matrix of alpha (du, dv) + beta (u, v). */
  double[][] matrix(double alpha, double beta) {
    double[][] matrix = new double[size()][size()];
    if (degree == 0) {
      Function<double[], double[][]> projection = projection();
      addProducts(alpha * geometry.volume(), meansOfDerivative(), matrix);
      geometry.integrate((x, weight) -> addProducts(beta * weight, projection.apply(x), matrix));
      addRemainders(
          alpha * next().weight() + beta * weight(),
          corner -> projection.apply(geometry.cell().points()[corner]),
          matrix);
      return matrix;
    }
    double[][] means = means();
    addProducts(beta * geometry.volume(), means, matrix);
    addRemainders(beta * weight(), entity -> means, matrix);
    if (alpha != 0) {
      addPulledBack(next().matrix(0, alpha), derivative(), matrix);
    }
    return matrix;
  }

  /**
   * The stabilisation's weight w. In the plane it is that of Boon and Nilsson; in space an eighth
   * of that brings a cube close to the finite elements.
   */
  private double weight() {
    return Math.pow(geometry.volume(), 1 - 2.0 * degree / geometry.dimension())
        / (geometry.dimension() == 3 ? 8 : 1);
  }

  private static void addProducts(double weight, double[][] values, double[][] matrix) {
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values.length; j++) {
        matrix[i][j] += weight * Vectors.dot(values[i], values[j]);
      }
    }
  }

  /** The stabilisation: the squares of the unknowns of what the projection leaves. */
  private void addRemainders(
      double weight, IntFunction<double[][]> projectionAt, double[][] matrix) {
    double[] rest = new double[size()];
    for (int entity = 0; entity < rest.length; entity++) {
      double[] constant = constant(entity);
      double[][] projected = projectionAt.apply(entity);
      Arrays.setAll(rest, i -> -Vectors.dot(constant, projected[i]));
      rest[entity] += 1;
      for (int i = 0; i < rest.length; i++) {
        for (int j = 0; j < rest.length; j++) {
          matrix[i][j] += weight * (rest[i] * rest[j]);
        }
      }
    }
  }

  /** Adds D' M D. */
  private static void addPulledBack(double[][] mass, double[][] d, double[][] matrix) {
    int[][] nonzero =
        Stream.of(d).map(row -> Indices.where(row.length, i -> row[i] != 0)).toArray(int[][]::new);
    for (int row = 0; row < d.length; row++) {
      for (int column = 0; column < d.length; column++) {
        for (int i : nonzero[row]) {
          for (int j : nonzero[column]) {
            matrix[i][j] += mass[row][column] * (d[row][i] * d[column][j]);
          }
        }
      }
    }
  }

  /**
   * The products of a field, padded to three components, with the projections of the basis. Those
   * of fluxes get the linear part that has their divergence.
   */
  double[] load(UnaryOperator<double[]> f) {
    Function<double[], double[][]> projection = projection();
    double[] load = new double[size()];
    double[] divergence =
        isRotated || (degree == 2 && !isDiscontinuous()) ? derivative()[0] : new double[size()];
    geometry.integrate(
        (x, weight) -> {
          double[] value = f.apply(x);
          double[][] basis = projection.apply(x);
          double moment =
              Vectors.dot(value, Vectors.minus(x, geometry.centroid())) / geometry.dimension();
          Arrays.setAll(
              load,
              i -> load[i] + weight * (Vectors.dot(value, basis[i]) + moment * divergence[i]));
        });
    return load;
  }

  /** One unknown of a padded field, below the last degree. */
  double interpolate(int entity, UnaryOperator<double[]> f) {
    double[] mean = new double[3];
    CellGeometry.average(
        geometry.points(degree, entity),
        (x, weight) -> Vectors.addScaled(weight, f.apply(x), mean));
    return Vectors.dot(mean, constant(entity));
  }
}
