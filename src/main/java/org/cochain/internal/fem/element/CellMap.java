package org.cochain.internal.fem.element;

import java.util.Arrays;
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
      piece.nodes().vector(cells.node(cell, 0), cells.node(cell, corner), corners[corner]);
    }
    curve = cells.curve(cell);
    isAffine = cells.shape(cell).isSimplex() && curve == null;
    isJacobianKnown = false;
  }

  boolean isCurved() {
    return curve != null;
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

  /** Sets the result to a multiple of a reference form's image: the Piola maps. */
  void carryForm(int degree, double factor, double[] form, double[] result) {
    if (degree == 0 || degree >= dimension) {
      setScalar(factor * form[0] / (degree == 0 ? 1 : determinant), result);
    } else {
      multiply(degree == 1 ? normals : tangents, factor / determinant, form, result);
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

  /** Sets the result to the image of a reference tangent, of degree 1, or normal. */
  void carryMeasure(int degree, double[] measure, double[] result) {
    multiply(degree == 1 ? tangents : normals, 1, measure, result);
  }

  private static void multiply(double[][] columns, double factor, double[] v, double[] result) {
    for (int axis = 0; axis < 3; axis++) {
      result[axis] =
          factor * (columns[0][axis] * v[0] + columns[1][axis] * v[1] + columns[2][axis] * v[2]);
    }
  }

  private static void setScalar(double value, double[] form) {
    form[0] = value;
    form[1] = 0;
    form[2] = 0;
  }
}
