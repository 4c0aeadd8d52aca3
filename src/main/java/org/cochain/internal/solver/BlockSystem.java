package org.cochain.internal.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.BlockEquations;
import org.cochain.internal.fem.BlockForm;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MatrixSpace;
import org.cochain.internal.solver.space.MeshSpace;
import org.cochain.internal.solver.space.PolynomialSpace;
import org.cochain.internal.solver.spec.Target;

/** The system of a problem with several fields on a mesh. */
public record BlockSystem(Hierarchy meshes, BlockEquations equations, List<Vector> loads)
    implements AssembledSystem {
  /** Collective. */
  public static BlockSystem assemble(Hierarchy meshes, BlockForm form) {
    return of(meshes, form.assemble(meshes.finest()));
  }

  public static BlockSystem of(Hierarchy meshes, BlockEquations equations) {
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
    int field = equations.blocks().blockOf(row);
    return equations.fields().get(field).space().place(row - equations.blocks().start(field));
  }

  @Override
  public boolean isDefinite() {
    return equations.fields().stream().allMatch(field -> field.sign() > 0);
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    DiscreteSpace nodal = MeshSpace.of(meshes, List.of());
    Map<FiniteElementSpace, DiscreteSpace> shared = new HashMap<>();
    return equations.fields().stream()
        .map(
            field ->
                shared.computeIfAbsent(field.space(), space -> PolynomialSpace.of(space, nodal)))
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
              norms.computeIfAbsent(
                  field.norm(),
                  norm -> SystemMatrix.assembled(norm, field.space().polynomials().order())),
              spaces.get(rows.size()),
              field.sign(),
              field.before(),
              field.space().isLast()));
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

  @Override
  public void fixGauge(Vector solution) {
    if (equations.gauge() != null) {
      equations.gauge().fix(solution);
    }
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
}
