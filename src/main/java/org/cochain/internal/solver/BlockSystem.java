package org.cochain.internal.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.BlockEquations;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MatrixSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.cochain.internal.solver.spec.Target;

/** The indefinite system of a problem with several fields on a mesh. */
public record BlockSystem(Hierarchy meshes, BlockEquations equations, List<Vector> loads)
    implements AssembledSystem {
  /** Collective. */
  public static BlockSystem assemble(Hierarchy meshes, BlockForm form) {
    BlockEquations equations = form.assemble(meshes.finest());
    return new BlockSystem(meshes, equations, List.of(equations.load()));
  }

  @Override
  public SparseMatrix matrix() {
    return equations.matrix();
  }

  @Override
  public BlockSystem withLoad(Vector load) {
    return new BlockSystem(meshes, equations, List.of(load));
  }

  @Override
  public List<Integer> degrees() {
    return equations.fields().stream().map(field -> field.space().degree()).toList();
  }

  @Override
  public Optional<DistributedMesh> mesh() {
    return Optional.of(meshes.finest());
  }

  @Override
  public String place(int row) {
    int inFirst = equations.blocks().part(0).localSize();
    return equations
        .fields()
        .get(row < inFirst ? 0 : 1)
        .space()
        .place(row < inFirst ? row : row - inFirst);
  }

  @Override
  public boolean isDefinite() {
    return false;
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    DiscreteSpace nodal = MeshSpace.of(meshes, List.of());

    return degrees().stream()
        .map(degree -> isLast(degree) ? MatrixSpace.of(List.of()) : nodal.ofDegree(degree))
        .toList();
  }

  @Override
  public Target target(List<DiscreteSpace> spaces, Target.Setup setup) {
    Map<SparseMatrix, SystemMatrix> norms = new HashMap<>();
    List<Target.Block> rows = new ArrayList<>();
    for (BlockEquations.Unknown field : equations.fields()) {
      rows.add(
          new Target.Block(
              field.name(),
              norms.computeIfAbsent(field.norm(), SystemMatrix::assembled),
              spaces.get(rows.size()),
              field.sign(),
              field.before(),
              isLast(field.space().degree())));
    }
    return new Target(
        SystemMatrix.assembled(matrix()),
        MatrixSpace.of(List.of()),
        new Target.Fields(equations.blocks(), rows, equations.main()),
        setup);
  }

  @Override
  public Vector scaled(Vector v) {
    return equations.blocks().join(split(v));
  }

  /** The fields of a stored solution. */
  List<Vector> split(Vector solution) {
    List<Vector> parts = new ArrayList<>();
    for (BlockEquations.Unknown field : equations.fields()) {
      Vector part = equations.blocks().read(parts.size(), solution);
      part.scale(field.scale());
      parts.add(part);
    }
    return parts;
  }

  /** The norm of the last space has no derivative in it, and is diagonal. */
  private boolean isLast(int degree) {
    return degree == meshes.finest().dimension();
  }
}
