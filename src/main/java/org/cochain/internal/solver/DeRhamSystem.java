package org.cochain.internal.solver;

import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.precond.auxiliary.FormSpace;
import org.jspecify.annotations.Nullable;

/**
 * A system A x = b in one space of the complex, with the matrices that lead into that space.
 *
 * @param derivatives none for vertex unknowns, G for edge unknowns, and G then C for face unknowns
 * @param coordinates one vector for each axis, if there are derivatives
 * @param elements the space on its mesh, unless the system was read as matrices
 * @param names what messages call the inputs
 */
public record DeRhamSystem(
    SparseMatrix matrix,
    Vector rhs,
    List<SparseMatrix> derivatives,
    List<Vector> coordinates,
    @Nullable FiniteElementSpace elements,
    Names names) {
  /** Where a matrix came from, and the number that its first row has there. */
  public record Origin(String name, long firstRow) {
    String row(SparseMatrix matrix, int localRow) {
      return name + ", row " + (firstRow + matrix.range().first() + localRow);
    }
  }

  /** The origins of the matrix and of the derivatives, in their order. */
  public record Names(Origin matrix, List<Origin> derivatives) {}

  /** Collective. */
  public static DeRhamSystem assemble(DistributedMesh mesh, WeakForm form) {
    WeakForm.Equations equations = form.assemble(mesh);
    int degree = equations.space().degree();
    List<SparseMatrix> derivatives =
        IntStream.rangeClosed(1, degree).mapToObj(mesh::incidence).toList();
    Names names =
        new Names(
            new Origin("the assembled matrix", 1),
            List.of(new Origin("G", 1), new Origin("C", 1)).subList(0, degree));
    return new DeRhamSystem(
        equations.matrix(),
        equations.load(),
        derivatives,
        mesh.coordinates(),
        equations.space(),
        names);
  }

  public Communicator communicator() {
    return matrix.range().communicator();
  }

  public long unknowns() {
    return matrix.range().globalSize();
  }

  /** 0, 1 or 2 for unknowns on vertices, edges or faces. */
  public int degree() {
    return derivatives.size();
  }

  /** Collective. The edge or face space; there is none for degree 0. */
  FormSpace formSpace() {
    SparseMatrix gradient = derivatives.get(0);
    FormSpace edges =
        FormSpace.edges(
            gradient,
            elements == null
                ? coordinates.stream().map(gradient::times).toList()
                : elements.mesh().measures(1));
    if (degree() == 1) {
      return edges;
    }
    SparseMatrix curl = derivatives.get(1);
    return edges.faces(
        curl,
        elements == null ? edges.areaNormals(curl, coordinates) : elements.mesh().measures(2));
  }
}
