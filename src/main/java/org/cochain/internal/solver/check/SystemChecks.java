package org.cochain.internal.solver.check;

import java.util.List;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.auxiliary.Measures;
import org.cochain.internal.solver.DeRhamSystem;
import org.cochain.internal.solver.Origin;

/**
 * The tests of a system's matrices. All are collective, and throw on all ranks, naming the first
 * row at fault.
 */
public final class SystemChecks {
  private SystemChecks() {}

  /**
   * The tests that run before every set-up, each at about the cost of one product.
   *
   * @param symmetric the system's matrix without the columns of its essential rows
   */
  public static void runCheap(DeRhamSystem system, SparseMatrix symmetric, boolean mustBeDefinite) {
    // A basis of a higher order may hold gradients, whose rows are zero where beta is.
    MatrixChecks.run(
        new NamedMatrix(system.matrix(), system.names().matrix()),
        symmetric,
        mustBeDefinite,
        !system.isLowestOrder());
    // The derivatives of a mesh are right as built.
    if (system.elements() != null || system.degree() == 0) {
      return;
    }
    boolean[] isEssential = symmetric.uncoupledRows();
    NamedMatrix gradient = derivative(system, 0);
    if (!system.isLowestOrder()) {
      if (system.degree() == 2) {
        IncidenceChecks.requireComplex(derivative(system, 1), gradient, isEssential);
      }
      return;
    }
    IncidenceChecks.requireGradient(gradient);
    if (system.degree() == 2) {
      IncidenceChecks.requireCurl(derivative(system, 1), gradient, isEssential);
    }
    if (!system.geometry().isEmpty()) {
      GeometryChecks.run(gradient, system.geometry(), system.names().geometry());
    }
    if (system.degree() == 2 && !Measures.isOnVertices(gradient.matrix(), system.geometry())) {
      GeometryChecks.requireClosedFaces(
          derivative(system, 1), gradient.matrix(), system.geometry(), system.names().geometry());
    }
    new SignCheck(symmetric, derivative(system, system.degree() - 1)).runOnSuspects();
  }

  /** The tests that {@link #runCheap} makes on a sample, on everything. */
  public static void runThorough(DeRhamSystem system, SparseMatrix symmetric) {
    if (system.elements() == null && system.degree() > 0 && system.isLowestOrder()) {
      new SignCheck(symmetric, derivative(system, system.degree() - 1)).runOnAll();
    }
  }

  /** Tests a mass matrix on the rows that are not essential in the system's matrix. */
  public static void runOnMass(SparseMatrix mass, Origin origin, SparseMatrix system) {
    FixedUnknowns fixed = FixedUnknowns.uncoupled(system);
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

  private static NamedMatrix derivative(DeRhamSystem system, int index) {
    return new NamedMatrix(
        system.derivatives().get(index), system.names().derivatives().get(index));
  }
}
