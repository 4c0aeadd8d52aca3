package org.cochain.internal.system.check;

import java.util.List;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.RowStatus;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.auxiliary.Measures;

/**
 * The tests of a system's matrices. All are collective, and throw on all ranks, naming the first
 * row at fault.
 *
 * @param derivatives those that are to be tested: G, or G and C
 */
public record SystemChecks(
    SparseMatrix matrix,
    List<SparseMatrix> derivatives,
    List<Vector> geometry,
    Names names,
    boolean isLowestOrder) {
  /** The origins of the matrix and of the derivatives, in their order. */
  public record Names(Origin matrix, List<Origin> derivatives, String geometry) {}

  /**
   * The tests that run before every set-up, each at about the cost of one product.
   *
   * @param symmetric the matrix without the columns of its essential rows
   */
  public void runCheap(StoredMatrix symmetric, boolean mustBeDefinite) {
    // A basis of a higher order may hold gradients, whose rows are zero where beta is.
    MatrixChecks.run(
        new NamedMatrix(matrix, names.matrix), symmetric.sparse(), mustBeDefinite, !isLowestOrder);
    int degree = derivatives.size();
    if (degree == 0) {
      return;
    }
    NamedMatrix gradient = derivative(0);
    if (!isLowestOrder) {
      if (degree == 2) {
        IncidenceChecks.requireComplex(derivative(1), gradient, symmetric.status());
      }
      return;
    }
    IncidenceChecks.requireGradient(gradient);
    if (degree == 2) {
      IncidenceChecks.requireCurl(derivative(1), gradient, symmetric.status());
    }
    if (!geometry.isEmpty()) {
      GeometryChecks.run(gradient, geometry, names.geometry);
    }
    if (degree == 2 && !Measures.isOnVertices(gradient.matrix(), geometry)) {
      GeometryChecks.requireClosedFaces(derivative(1), gradient.matrix(), geometry, names.geometry);
    }
    new SignCheck(symmetric.sparse(), derivative(degree - 1)).runOnSuspects();
  }

  /** The tests that {@link #runCheap} makes on a sample, on everything. */
  public void runThorough(StoredMatrix symmetric) {
    if (!derivatives.isEmpty() && isLowestOrder) {
      new SignCheck(symmetric.sparse(), derivative(derivatives.size() - 1)).runOnAll();
    }
  }

  /** Tests a mass matrix on the rows that are not essential in the system's matrix. */
  public static void runOnMass(SparseMatrix mass, Origin origin, SparseMatrix system) {
    FixedUnknowns fixed = RowStatus.detect(system).notFree();
    new NamedMatrix(mass, origin)
        .reject(
            row -> fixed.marks()[row] == 0 && !(mass.diagonal()[row] > 0),
            row ->
                "the diagonal entry is "
                    + mass.diagonal()[row]
                    + ", but a mass matrix must be positive definite");
    SparseMatrix free =
        Matrices.sum(
            List.of(
                fixed.removeFromBothSides(mass),
                Matrices.diagonal(Vector.wrap(mass.range(), fixed.marks()))));
    MatrixChecks.run(new NamedMatrix(free, origin), free, false, false);
  }

  private NamedMatrix derivative(int index) {
    return new NamedMatrix(derivatives.get(index), names.derivatives.get(index));
  }
}
