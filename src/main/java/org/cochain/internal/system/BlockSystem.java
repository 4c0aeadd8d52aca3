package org.cochain.internal.system;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.refine.Hierarchy;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.problem.BlockEquations;
import org.cochain.internal.space.MeshSpace;
import org.cochain.internal.space.PolynomialSpace;

/** The system of a problem with several fields on a mesh. */
public record BlockSystem(Hierarchy meshes, BlockEquations equations, List<Vector> loads)
    implements AssembledSystem {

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
  public Map<String, FiniteElementSpace> elementSpaces() {
    Map<String, FiniteElementSpace> spaces = new LinkedHashMap<>();
    equations.fields().forEach(field -> spaces.put(field.name(), field.space()));
    return spaces;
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
  public SetupContext context(
      SystemOperator a, List<DiscreteSpace> spaces, SetupContext.Setup setup) {
    Map<SparseMatrix, StoredMatrix> norms = new HashMap<>();
    List<SetupContext.Block> rows = new ArrayList<>();
    for (BlockEquations.Unknown field : equations.fields()) {
      rows.add(
          new SetupContext.Block(
              field.name(),
              norms.computeIfAbsent(
                  field.norm(),
                  norm -> StoredMatrix.assembled(norm, field.space().polynomials().order())),
              spaces.get(rows.size()),
              field.sign(),
              field.before(),
              field.space().isDiscontinuous()));
    }
    return SetupContext.of(a, DiscreteSpace.unknown(), setup)
        .with(new SetupContext.Fields(equations.blocks(), rows, equations.main()));
  }

  @Override
  public Vector scaled(Vector v) {
    return equations.blocks().scaled(v, field -> equations.fields().get(field).scale());
  }

  @Override
  public void fixGauge(Vector solution) {
    if (equations.gauge() != null) {
      equations.gauge().fix(solution);
    }
  }
}
