package org.cochain.internal.solve.eigen;

import java.util.Arrays;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Remedy;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.FixedUnknowns;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.solve.CheckedSystem;
import org.cochain.internal.system.AssembledSystem;
import org.cochain.internal.system.DeRhamSystem;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.krylov.Krylov;

/**
 * K x = lambda M x in one space of the complex. All is collective.
 *
 * @param system its matrix is K plus a multiple of M, with essential rows
 * @param mass M, whose essential rows and columns are empty
 */
public record Pencil(AssembledSystem system, SparseMatrix mass) {
  /** Alpha's stiffness against beta's mass. */
  public static Pencil assemble(Hierarchy meshes, WeakForm form) {
    WeakForm stiffness = form.stiffnessAlone();
    SparseMatrix mass = form.positiveMass(meshes.finest());
    return new Pencil(DeRhamSystem.assemble(meshes, stiffness), mass);
  }

  /**
   * Takes a system that was read with a mass matrix. Whatever its essential rows hold is left out.
   */
  public static Pencil of(DiscreteSystem system) {
    if (!system.hasUserNumbering()) {
      throw new BadInputException(
          "for the modes on a mesh, give the problem and not its assembled system");
    }
    SparseMatrix mass =
        system
            .newSpaces()
            .get(0)
            .mass()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "modes need the mass matrix beside the matrix: give " + Remedy.MASS));
    StoredMatrix checked =
        new CheckedSystem(system, Krylov.MINRES).operator().entriesFor("an eigenproblem");
    return new Pencil(
        system.withMatrix(checked.sparse()), checked.status().notFree().removeFromBothSides(mass));
  }

  FixedUnknowns fixed() {
    return new FixedUnknowns(
        Arrays.stream(mass.diagonal()).map(entry -> entry > 0 ? 0 : 1).toArray());
  }
}
