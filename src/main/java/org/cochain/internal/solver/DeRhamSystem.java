package org.cochain.internal.solver;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.cochain.internal.solver.space.PolynomialSpace;
import org.cochain.internal.solver.spec.Target;
import org.jspecify.annotations.Nullable;

/**
 * A system in one space of the complex, with the matrices that lead into that space.
 *
 * @param derivatives none for vertex unknowns, G for edge unknowns, and G then C for face unknowns
 * @param geometry for each axis, the vertices' coordinates or the edges' vectors, if they are known
 * @param elements the space on its mesh, unless the system was read as matrices
 * @param names what messages call the inputs
 * @param space makes the space anew, for each set-up
 */
public record DeRhamSystem(
    SparseMatrix matrix,
    List<Vector> loads,
    List<SparseMatrix> derivatives,
    List<Vector> geometry,
    @Nullable FiniteElementSpace elements,
    Names names,
    Supplier<DiscreteSpace> space)
    implements AssembledSystem {
  /** The origins of the matrix and of the derivatives, in their order. */
  public record Names(Origin matrix, List<Origin> derivatives, String geometry) {}

  /** Collective. */
  public static DeRhamSystem assemble(DistributedMesh mesh, WeakForm form) {
    return assemble(Hierarchy.of(mesh), form);
  }

  /** Collective. Assembles on the finest mesh, and keeps the others for multigrid. */
  public static DeRhamSystem assemble(Hierarchy meshes, WeakForm form) {
    DistributedMesh mesh = meshes.finest();
    WeakForm.Equations equations = form.assemble(mesh);
    FiniteElementSpace elements = equations.space();
    int degree = elements.degree();
    List<SparseMatrix> derivatives = elements.derivatives();
    List<SparseMatrix> incidences = elements.polynomials().isLowest() ? derivatives : List.of();
    Names names =
        new Names(
            new Origin("the assembled matrix", 1),
            List.of(new Origin("G", 1), new Origin("C", 1)).subList(0, degree),
            "the mesh");
    return new DeRhamSystem(
        equations.matrix(),
        List.of(equations.load()),
        derivatives,
        mesh.coordinates(),
        elements,
        names,
        () -> PolynomialSpace.of(elements, MeshSpace.of(meshes, incidences)));
  }

  /** 0, 1 or 2 for unknowns on vertices, edges or faces. */
  public int degree() {
    return derivatives.size();
  }

  /** Whether each unknown is a vertex, an edge or a face. */
  public boolean isLowestOrder() {
    return space.get().isLowestOrder();
  }

  @Override
  public List<Integer> degrees() {
    return List.of(degree());
  }

  @Override
  public DeRhamSystem withLoad(Vector load) {
    return new DeRhamSystem(matrix, List.of(load), derivatives, geometry, elements, names, space);
  }

  public DeRhamSystem withMatrix(SparseMatrix other) {
    return new DeRhamSystem(other, loads, derivatives, geometry, elements, names, space);
  }

  @Override
  public Optional<DistributedMesh> mesh() {
    return Optional.ofNullable(elements).map(FiniteElementSpace::mesh);
  }

  @Override
  public String place(int row) {
    return elements == null ? names.matrix.row(matrix.range().first() + row) : elements.place(row);
  }

  @Override
  public boolean isDefinite() {
    return true;
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    return List.of(space.get());
  }

  @Override
  public Target target(List<DiscreteSpace> spaces, Target.Setup setup) {
    SystemMatrix a =
        elements == null
            ? SystemMatrix.of(matrix)
            : SystemMatrix.assembled(matrix, elements.polynomials().order());
    return new Target(a, spaces.get(0), null, setup);
  }
}
