package org.cochain.internal.fem.virtual;

import java.util.List;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.NodalMatrices;

/**
 * The form alpha (du, dv) + beta (u, v) on virtual elements, with its coefficients by group and its
 * essential sides. All is collective.
 */
public record VirtualForm(
    VirtualSpace space, List<Double> alpha, List<Double> beta, Walls essential) {

  /** Clears the essential rows and columns but for the diagonal. */
  SparseMatrix decoupled(SparseMatrix matrix) {
    return decoupled(matrix, essential.marks(space).values());
  }

  /** The same, where the essential unknowns are marked already. */
  static SparseMatrix decoupled(SparseMatrix matrix, double[] ownMarks) {
    double[] marks = matrix.columns().extend(ownMarks);
    return matrix.mapAndDropZeros(
        (row, column, value) -> row == column || marks[row] + marks[column] == 0 ? value : 0);
  }

  SparseMatrix matrix() {
    return decoupled(space.matrix(alpha, beta));
  }

  /**
   * The nodal matrices for Hiptmair-Xu on this form's matrix. The potentials have a mass term too,
   * in the units of the domain's size.
   */
  public NodalMatrices nodal() {
    VirtualSpace vertices = space.ofDegree(0);
    FixedUnknowns fixed = new FixedUnknowns(essential.marks(vertices).values());
    double squaredSize = Math.pow(space.mesh().boundingBox().longestSide(), 2);
    List<Double> small = beta.stream().map(value -> value / squaredSize).toList();
    StoredMatrix ofFields =
        StoredMatrix.assembled(fixed.removeFromBothSides(vertices.matrix(alpha, beta)));
    return new NodalMatrices(
        ofFields,
        alpha.equals(beta) && beta.equals(small)
            ? ofFields
            : StoredMatrix.assembled(fixed.removeFromBothSides(vertices.matrix(beta, small))));
  }
}
