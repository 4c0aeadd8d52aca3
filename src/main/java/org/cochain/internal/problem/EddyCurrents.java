package org.cochain.internal.problem;

import java.util.List;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.Term;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;

/**
 * curl(alpha curl u) + i omega beta u = f, for the real and imaginary parts of u. In the other
 * spaces, their derivative takes the place of the curl.
 */
public record EddyCurrents(double omega) implements Equation {
  @Override
  public String name() {
    return "eddy";
  }

  @Override
  public List<Space> spaces() {
    return List.of(Space.CURL, Space.GRAD, Space.DIV);
  }

  @Override
  public void check(WeakForm data) {
    if (!(omega > 0 && Double.isFinite(omega))) {
      throw new BadInputException("omega must be positive and finite, not %s", omega);
    }
  }

  /**
   * [K, -omega M; -omega M, -K], with alpha in the stiffness K and beta in the mass M. In the norm
   * K + omega M its condition number is at most the root of 2.
   */
  @Override
  public BlockEquations blocks(WeakForm data, DistributedMesh mesh) {
    FiniteElementSpace space = data.elements(mesh);
    Assembly assembly = new Assembly(space);
    Coefficient.requirePositive(mesh, "alpha and beta are both zero", data.beta(), data.alpha());
    SparseMatrix stiffness = assembly.matrix(Term.stiffness(data.alpha()));
    SparseMatrix mass = assembly.matrix(Term.mass(data.beta())).scaled(omega);
    SparseMatrix norm = Matrices.sum(List.of(stiffness, mass));
    Vector zero = Vector.zeros(norm.range());
    return BlockEquations.of(
        new BlockEquations.Row(
            "u_real", data.conditions(space), stiffness, norm, 1, data.load(assembly, mesh)),
        new BlockEquations.Row(
            "u_imaginary", data.zeroConditions(space), stiffness.scaled(-1), norm, -1, zero),
        mass.scaled(-1),
        0);
  }
}
