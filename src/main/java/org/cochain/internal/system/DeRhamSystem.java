package org.cochain.internal.system;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.space.MeshSpace;
import org.cochain.internal.space.PolynomialSpace;
import org.cochain.internal.system.check.Origin;
import org.cochain.internal.system.check.SystemChecks;

/** The system of a problem of one field, in a finite element space on the finest of some meshes. */
public record DeRhamSystem(
    Hierarchy meshes, FiniteElementSpace elements, SparseMatrix matrix, List<Vector> loads)
    implements AssembledSystem {
  /** Collective. */
  public static DeRhamSystem assemble(DistributedMesh mesh, WeakForm form) {
    return assemble(Hierarchy.of(mesh), form);
  }

  /** Collective. Assembles on the finest mesh, and keeps the others for multigrid. */
  public static DeRhamSystem assemble(Hierarchy meshes, WeakForm form) {
    WeakForm.Equations equations = form.assemble(meshes.finest());
    // The space keeps them. Here they count as assembly, as they do in a host's own code.
    equations.space().derivatives();
    return new DeRhamSystem(
        meshes, equations.space(), equations.matrix(), List.of(equations.load()));
  }

  /** 0, 1 or 2 for unknowns on vertices, edges or faces. */
  public int degree() {
    return elements.degree();
  }

  @Override
  public DeRhamSystem withLoad(Vector load) {
    return new DeRhamSystem(meshes, elements, matrix, List.of(load));
  }

  @Override
  public DeRhamSystem withMatrix(SparseMatrix other) {
    return new DeRhamSystem(meshes, elements, other, loads);
  }

  @Override
  public StoredMatrix newOperator() {
    return StoredMatrix.assembled(matrix, elements.polynomials().order());
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    List<SparseMatrix> incidences = elements.polynomials().isLowest() ? derivatives() : List.of();
    return List.of(PolynomialSpace.of(elements, MeshSpace.of(meshes, incidences)));
  }

  @Override
  public List<SparseMatrix> derivatives() {
    return elements.derivatives();
  }

  @Override
  public List<Vector> geometry() {
    return meshes.finest().coordinates();
  }

  /** The derivatives of a mesh are right as built. */
  @Override
  public Optional<SystemChecks> checks() {
    SystemChecks.Names names =
        new SystemChecks.Names(new Origin("the assembled matrix", 1), List.of(), "the mesh");
    return Optional.of(
        new SystemChecks(matrix, List.of(), List.of(), names, elements.polynomials().isLowest()));
  }

  @Override
  public String place(int row) {
    return elements.place(row);
  }

  @Override
  public Map<String, FiniteElementSpace> elementSpaces() {
    return Map.of("u", elements);
  }
}
