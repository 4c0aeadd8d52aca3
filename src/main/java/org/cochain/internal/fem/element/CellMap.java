package org.cochain.internal.fem.element;

import java.util.Arrays;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.Curve;
import org.cochain.internal.mesh.MeshPiece;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The map from the reference cell onto one cell of a mesh at a time, at one point at a time, and
 * how it carries forms. A plane cell is given the unit normal as a third direction.
 */
final class CellMap {
  private final MeshPiece piece;
  private final int dimension;
  private final double[] origin = new double[3];

  /** The corners as seen from the first, so that nothing cancels far from the origin. */
  private final double[][] corners = new double[Shape.MAX_CORNERS][3];

  /** The columns of the Jacobian J, and those of its cofactor matrix det(J) J^-T. */
  private final double[][] tangents = {new double[3], new double[3], {0, 0, 1}};

  private final double[][] normals = new double[3][3];
  private @Nullable Curve curve;
  private double determinant;
  private boolean isAffine;
  private boolean isJacobianKnown;

  CellMap(MeshPiece piece) {
    this.piece = piece;
    dimension = piece.info().dimension();
  }

  void moveTo(int cell) {
    Cells cells = piece.cells();
    for (int axis = 0; axis < 3; axis++) {
      origin[axis] = piece.nodes().coordinate(cells.node(cell, 0), axis);
    }
    for (int corner = 1; corner < cells.shape(cell).corners(); corner++) {
      piece.vector(cell, 0, corner, corners[corner]);
    }
    curve = cells.curve(cell);
    isAffine = cells.shape(cell).isSimplex() && curve == null;
    isJacobianKnown = false;
  }

  boolean isAffine() {
    return isAffine;
  }

  /** The norm of the Jacobian times that of its inverse, which is at least the dimension. */
  double distortion() {
    double forward = 0;
    double backward = 0;
    for (int axis = 0; axis < dimension; axis++) {
      forward += Vectors.dot(tangents[axis], tangents[axis]);
      backward += Vectors.dot(normals[axis], normals[axis]);
    }
    return Math.sqrt(forward * backward) / Math.abs(determinant);
  }

  /**
   * The matrix W for which (u, v) on the cell is the integral of u . W v over the reference cell,
   * for forms of a degree.
   */
  double[][] metric(int degree) {
    double[][] metric = new double[3][3];
    double size = Math.abs(determinant);
    if (degree == 0 || degree >= dimension) {
      metric[0][0] = degree == 0 ? size : 1 / size;
      return metric;
    }
    double[][] columns = degree == 1 ? normals : tangents;
    for (int a = 0; a < dimension; a++) {
      for (int b = 0; b < dimension; b++) {
        metric[a][b] = Vectors.dot(columns[a], columns[b]) / size;
      }
    }
    return metric;
  }

  int order() {
    return curve == null ? 1 : curve.lattice().order();
  }

  void at(Sample sample) {
    if (isJacobianKnown) {
      return;
    }
    for (int axis = 0; axis < dimension; axis++) {
      Arrays.fill(tangents[axis], 0);
      for (int corner = 1; corner < sample.hats().length; corner++) {
        Vectors.addScaled(sample.hatGradients()[corner][axis], corners[corner], tangents[axis]);
      }
      if (curve != null) {
        Vectors.addScaled(1, curve.slope(sample.point(), axis), tangents[axis]);
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      Vectors.cross(tangents[(axis + 1) % 3], tangents[(axis + 2) % 3], normals[axis]);
    }
    determinant = Vectors.dot(tangents[0], normals[0]);
    isJacobianKnown = isAffine;
  }

  void locate(Sample sample, double[] x) {
    Arrays.fill(x, 0);
    for (int corner = 1; corner < sample.hats().length; corner++) {
      Vectors.addScaled(sample.hats()[corner][0], corners[corner], x);
    }
    if (curve != null) {
      Vectors.addScaled(1, curve.at(sample.point()), x);
    }
    Vectors.addScaled(1, origin, x);
  }

  /** Negative where the cell is left-handed. */
  double determinant() {
    return determinant;
  }

  /** Maps a cell's basis from the reference cell, by the Piola map of its degree. */
  void carry(int degree, double[][] forms, ReferenceElement.Basis basis, double[][] results) {
    int[] chosen = basis.forms();
    int[] signs = basis.signs();
    double factor = degree == 0 ? 1 : 1 / determinant;
    boolean isScalar = degree == 0 || degree >= dimension;
    double[][] columns = degree == 1 ? normals : tangents;
    double[] u = columns[0];
    double[] v = columns[1];
    double[] w = columns[2];
    for (int f = 0; f < results.length; f++) {
      double[] form = forms[chosen[f]];
      double a = signs[f] * factor * form[0];
      if (isScalar) {
        setScalar(a, results[f]);
      } else {
        double b = signs[f] * factor * form[1];
        double c = signs[f] * factor * form[2];
        double[] result = results[f];
        result[0] = a * u[0] + b * v[0] + c * w[0];
        result[1] = a * u[1] + b * v[1] + c * w[1];
        result[2] = a * u[2] + b * v[2] + c * w[2];
      }
    }
  }

  /** Sets the result to the reference form whose image is the given one. */
  void pullBack(int degree, double[] form, double[] result) {
    if (degree == 0 || degree == dimension) {
      setScalar(form[0] * (degree == 0 ? 1 : determinant), result);
    } else {
      for (int axis = 0; axis < 3; axis++) {
        result[axis] = Vectors.dot((degree == 1 ? tangents : normals)[axis], form);
      }
    }
  }

  /** The image of a reference side's tangent in the plane, or of its normal in space. */
  double[] carrySide(double[] measure) {
    return DenseRows.combination(measure, dimension == 2 ? tangents : normals);
  }

  private static void setScalar(double value, double[] form) {
    form[0] = value;
    form[1] = 0;
    form[2] = 0;
  }
}
