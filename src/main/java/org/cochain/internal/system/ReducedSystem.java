package org.cochain.internal.system;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.problem.ReducedEquations;
import org.cochain.internal.space.MeshSpace;
import org.cochain.internal.space.PolynomialSpace;

/** The system of a mixed problem from which the local coderivative has eliminated sigma. */
public record ReducedSystem(Hierarchy meshes, ReducedEquations equations, List<Vector> loads)
    implements AssembledSystem {
  public static ReducedSystem of(Hierarchy meshes, ReducedEquations equations) {
    return new ReducedSystem(meshes, equations, List.of(equations.load()));
  }

  @Override
  public SparseMatrix matrix() {
    return equations.matrix();
  }

  @Override
  public ReducedSystem withLoad(Vector load) {
    return new ReducedSystem(meshes, equations, List.of(load));
  }

  @Override
  public Map<String, FiniteElementSpace> elementSpaces() {
    return Map.of(equations.names().get(1), equations.space());
  }

  /** Sigma is no unknown, but is shown beside u. */
  @Override
  public void writeVtk(Path path, Vector solution, Map<String, double[]> onCells) {
    Map<String, DiscreteField> fields = fields(solution);
    fields.put(equations.names().get(0), equations.sigma().apply(scaled(solution)));
    VtkFile.write(path, fields, onCells);
  }

  @Override
  public String place(int row) {
    return equations.space().place(row);
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    return List.of(PolynomialSpace.of(equations.space(), MeshSpace.of(meshes, List.of())));
  }

  @Override
  public SetupContext context(
      SystemOperator a, List<DiscreteSpace> spaces, SetupContext.Setup setup) {
    SetupContext context = SetupContext.of(a, spaces.get(0), setup);
    return context.space().degree() == 0
        ? context
        : context.with(new SetupContext.Laplacian(matrix(), equations.stiffness()));
  }

  @Override
  public Vector scaled(Vector v) {
    Vector product = v.copy();
    product.setProduct(equations.scale().values(), v);
    return product;
  }
}
