package org.cochain.internal.solver;

import java.util.List;
import java.util.Optional;
import org.cochain.internal.fem.ReducedEquations;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.LaplacianSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.cochain.internal.solver.space.PolynomialSpace;
import org.cochain.internal.solver.spec.Target;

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
  public Optional<DistributedMesh> mesh() {
    return Optional.of(meshes.finest());
  }

  @Override
  public String place(int row) {
    return equations.space().place(row);
  }

  @Override
  public List<Integer> degrees() {
    return List.of(equations.space().degree());
  }

  @Override
  public boolean isDefinite() {
    return true;
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    return List.of(PolynomialSpace.of(equations.space(), MeshSpace.of(meshes, List.of())));
  }

  @Override
  public Target target(List<DiscreteSpace> spaces, Target.Setup setup) {
    DiscreteSpace space = spaces.get(0);
    return new Target(
        SystemMatrix.assembled(matrix()),
        space.degree() == 0 ? space : new LaplacianSpace(space, matrix(), equations.stiffness()),
        null,
        setup);
  }

  @Override
  public Vector scaled(Vector v) {
    Vector product = v.copy();
    product.setProduct(equations.scale().values(), v);
    return product;
  }
}
