package org.cochain.internal.mesh;

import java.util.Arrays;

/** The shape of one cell at a time. Vectors have three components, also in two dimensions. */
public final class CellGeometry {
  /** A cell flatter than this, relative to its edges, has no correct digit in its gradients. */
  private static final double FLAT = 1e-14;

  private final int dimension;
  private final double[] coordinates;
  private final Entities vertices;
  private final double[][] corners = new double[4][3];
  private final double[][] edges = {new double[3], new double[3], {0, 0, 1}};
  private final double[][] gradients = new double[4][3];
  private double determinant;

  CellGeometry(double[] coordinates, Entities vertices) {
    this.coordinates = coordinates;
    this.vertices = vertices;
    dimension = vertices.perCell() - 1;
  }

  public void moveTo(int cell) {
    for (int corner = 0; corner <= dimension; corner++) {
      System.arraycopy(coordinates, 3 * vertices.of(cell, corner), corners[corner], 0, 3);
    }
    // A triangle keeps the unit normal as its third edge.
    for (int edge = 0; edge < dimension; edge++) {
      Vectors.subtract(corners[edge + 1], corners[0], edges[edge]);
    }
    for (int edge = 0; edge < dimension; edge++) {
      Vectors.cross(edges[(edge + 1) % 3], edges[(edge + 2) % 3], gradients[edge + 1]);
    }
    determinant = Vectors.dot(edges[0], gradients[1]);
    for (int axis = 0; axis < 3; axis++) {
      gradients[0][axis] = 0;
      for (int corner = 1; corner <= dimension; corner++) {
        gradients[corner][axis] /= determinant;
        gradients[0][axis] -= gradients[corner][axis];
      }
    }
  }

  public double volume() {
    return Math.abs(determinant) / (dimension == 2 ? 2 : 6);
  }

  public double[] corner(int corner) {
    return corners[corner];
  }

  /** The gradient of the barycentric coordinate that is 1 at a corner. */
  public double[] gradient(int corner) {
    return gradients[corner];
  }

  /** Sets x to the point with the given barycentric coordinates among some corners. */
  public void locate(int[] among, double[] barycentric, double[] x) {
    Arrays.fill(x, 0);
    for (int i = 0; i < among.length; i++) {
      Vectors.addScaled(barycentric[i], corners[among[i]], x);
    }
  }

  public boolean isLeftHanded() {
    return determinant < 0;
  }

  boolean isDegenerate() {
    double edgeProduct = 1;
    for (double[] edge : edges) {
      edgeProduct *= Math.sqrt(Vectors.dot(edge, edge));
    }
    return !(Math.abs(determinant) > FLAT * edgeProduct);
  }
}
