package org.cochain.internal.solve.magnetostatics;

import java.util.ArrayList;
import java.util.List;
import org.cochain.internal.fem.Assembly;
import org.cochain.internal.fem.Coefficient;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.Space;
import org.cochain.internal.fem.Term;
import org.cochain.internal.krylov.KrylovResult;
import org.cochain.internal.krylov.StoppingRule;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.Description;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.Recipe;
import org.cochain.internal.solve.eigen.PotentialProjection;
import org.cochain.internal.space.MeshSpace;

/**
 * The field with curl H = J, div(mu H) = 0 and mu H.n = 0 that is orthogonal in mu to the harmonic
 * fields, on a domain of any topology (Alonso Rodriguez and others, equation 2.2). It is the source
 * field less its part in the gradients and the harmonic fields, so it takes one scalar solve and
 * one more for each hole.
 *
 * @param harmonic the loop fields less their part in the gradients, made orthonormal in mu
 * @param solves for each harmonic field, and then for H
 */
public record Magnetostatics(
    Vector field,
    List<Vector> harmonic,
    SparseMatrix mass,
    Description solver,
    List<KrylovResult> solves) {
  /** Collective. The matrix of (mu u, v) on all edges. */
  public static SparseMatrix mass(DistributedMesh mesh, Coefficient permeability) {
    return new Assembly(FiniteElementSpace.of(mesh, Space.CURL))
        .matrix(Term.mass(permeability))
        .mapAndDropZeros((row, column, value) -> value);
  }

  /** Collective. Takes the edge space's mass matrix with mu in it. */
  public static Magnetostatics solve(
      Hierarchy meshes, SparseMatrix mass, EdgeFields fields, Recipe choice, StoppingRule rule) {
    PotentialProjection projection =
        new PotentialProjection(
            StoredMatrix.assembled(mass),
            meshes.finest().incidence(1),
            MeshSpace.of(meshes, List.of()),
            choice);
    List<KrylovResult> solves = new ArrayList<>();
    List<Vector> harmonic = new ArrayList<>();
    for (Vector loop : fields.loops()) {
      Vector rho = loop.copy();
      solves.add(projection.project(rho, rule));
      orthogonalise(rho, harmonic, mass);
      rho.scale(1 / Math.sqrt(rho.dot(mass.times(rho))));
      harmonic.add(rho);
    }
    Vector field = fields.source().copy();
    solves.add(projection.project(field, rule));
    orthogonalise(field, harmonic, mass);
    return new Magnetostatics(field, harmonic, mass, projection.describe(), solves);
  }

  private static void orthogonalise(Vector x, List<Vector> basis, SparseMatrix mass) {
    for (Vector rho : basis) {
      x.add(-x.dot(mass.times(rho)), rho);
    }
  }

  public boolean converged() {
    return solves.stream().allMatch(KrylovResult::converged);
  }

  /** Collective. Half the integral of mu H.H. */
  public double energy() {
    return field.dot(mass.times(field)) / 2;
  }
}
