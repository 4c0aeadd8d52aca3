package org.cochain.internal.fem;

import java.util.Arrays;
import org.cochain.internal.mesh.CellGeometry;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Simplex;
import org.cochain.internal.mesh.Vectors;

/**
 * The lowest-order element of any space on one simplex at a time. With barycentric coordinates l,
 * the basis function of the entity with corners 0..k is the Whitney form
 *
 * <pre>k! sum_i (-1)^i l_i dl_0 ^ .. (without dl_i) .. ^ dl_k</pre>
 *
 * <p>whose derivative is the constant (k + 1)! dl_0 ^ .. ^ dl_k (Arnold, Falk and Winther, Acta
 * Numerica 15, 2006). Forms are held as vectors of three components; a scalar uses the first. In
 * the plane, Raviart-Thomas functions are Nedelec functions turned by a right angle.
 */
public final class WhitneyElement {
  private static final int[] FACTORIAL = {1, 1, 2, 6};

  private final Space space;
  private final int dimension;
  private final int degree;
  private final CellGeometry geometry;
  private final int[][] corners;
  private final int[][][] otherCorners;
  private final double[][] entityPoints;

  /** Each basis function at each corner of the cell; it is affine in between. */
  private final double[][][] atCorners;

  private final double[][] cornerSums;
  private final double[][] derivatives;

  public WhitneyElement(DistributedMesh mesh, Space space) {
    this.space = space;
    dimension = mesh.dimension();
    degree = space.degree(dimension);
    geometry = mesh.geometry();
    corners = Simplex.entities(dimension, degree);
    otherCorners = new int[corners.length][degree + 1][];
    for (int f = 0; f < corners.length; f++) {
      for (int i = 0; i <= degree; i++) {
        otherCorners[f][i] = Simplex.without(corners[f], i);
      }
    }
    entityPoints = Quadrature.points(degree);
    atCorners = new double[corners.length][dimension + 1][3];
    cornerSums = new double[corners.length][3];
    derivatives = new double[corners.length][3];
  }

  /** The number of basis functions. */
  public int size() {
    return corners.length;
  }

  public CellGeometry geometry() {
    return geometry;
  }

  public void moveTo(int cell) {
    geometry.moveTo(cell);
    for (int f = 0; f < corners.length; f++) {
      wedge(corners[f], derivatives[f]);
      Arrays.fill(cornerSums[f], 0);
      for (int i = 0; i <= degree; i++) {
        double[] value = atCorners[f][corners[f][i]];
        wedge(otherCorners[f][i], value);
        Vectors.scale(i % 2 == 0 ? 1 : -1, value);
        turnIfPlanarFlux(value);
        Vectors.addScaled(1, value, cornerSums[f]);
      }
    }
  }

  /** The derivative of a basis function, which is constant on the cell. */
  public double[] derivative(int function) {
    return derivatives[function];
  }

  /** Adds a multiple of a basis function's value at a point, given in barycentric coordinates. */
  public void addValue(int function, double factor, double[] barycentric, double[] sum) {
    for (int corner : corners[function]) {
      Vectors.addScaled(factor * barycentric[corner], atCorners[function][corner], sum);
    }
  }

  /** The integral of the product of two basis functions' derivatives. */
  double stiffness(int f, int g) {
    return geometry.volume() * Vectors.dot(derivatives[f], derivatives[g]);
  }

  /** The integral of the product of two basis functions; that of l_a l_b doubles when a = b. */
  double mass(int f, int g) {
    double sum = Vectors.dot(cornerSums[f], cornerSums[g]);
    for (int corner = 0; corner <= dimension; corner++) {
      sum += Vectors.dot(atCorners[f][corner], atCorners[g][corner]);
    }
    return geometry.volume() * sum / ((dimension + 1) * (dimension + 2));
  }

  /** A field's unknown on an entity: its value, its integral along an edge, or its flux. */
  public double interpolate(int function, Field field) {
    double[] measure = measure(corners[function]);
    double[] x = new double[3];
    double[] value = new double[space.components(dimension)];
    double sum = 0;
    for (double[] point : entityPoints) {
      geometry.locate(corners[function], point, x);
      field.evaluate(x, value);
      sum += Vectors.dot(measure, Arrays.copyOf(value, 3));
    }
    return sum / entityPoints.length;
  }

  /** One for a vertex, an edge's vector, or a facet's area times its normal. */
  private double[] measure(int[] entity) {
    double[][] edges = new double[degree][3];
    for (int i = 0; i < degree; i++) {
      Vectors.subtract(geometry.corner(entity[i + 1]), geometry.corner(entity[0]), edges[i]);
    }
    double[] measure = {1, 0, 0};
    if (degree == 1) {
      measure = edges[0];
      turnIfPlanarFlux(measure);
    } else if (degree == 2) {
      Vectors.cross(edges[0], edges[1], measure);
      Vectors.scale(0.5, measure);
    }
    return measure;
  }

  private void turnIfPlanarFlux(double[] vector) {
    if (space == Space.DIV && dimension == 2) {
      Vectors.turnClockwise(vector);
    }
  }

  /** Sets the result to m! times the wedge product of the gradients at m corners. */
  private void wedge(int[] at, double[] result) {
    if (at.length == 0) {
      setScalar(1, result);
    } else if (at.length == 1) {
      System.arraycopy(geometry.gradient(at[0]), 0, result, 0, 3);
    } else {
      Vectors.cross(geometry.gradient(at[0]), geometry.gradient(at[1]), result);
      if (at.length == dimension) {
        setScalar(
            dimension == 2 ? result[2] : Vectors.dot(result, geometry.gradient(at[2])), result);
      }
      Vectors.scale(FACTORIAL[at.length], result);
    }
  }

  private static void setScalar(double value, double[] form) {
    form[0] = value;
    form[1] = 0;
    form[2] = 0;
  }
}
