package org.cochain.internal.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.precond.SystemMatrix;
import org.cochain.internal.solver.space.DiscreteSpace;
import org.cochain.internal.solver.space.MatrixSpace;
import org.cochain.internal.solver.space.VirtualComplex;
import org.cochain.internal.solver.spec.Target;

/** The system of a problem on polytopes. */
public record VirtualSystem(VirtualEquations equations, List<Vector> loads)
    implements AssembledSystem {
  public static VirtualSystem of(VirtualEquations equations) {
    return new VirtualSystem(equations, List.of(equations.load()));
  }

  @Override
  public SparseMatrix matrix() {
    return equations.matrix();
  }

  @Override
  public VirtualSystem withLoad(Vector load) {
    return new VirtualSystem(equations, List.of(load));
  }

  @Override
  public Optional<DistributedMesh> mesh() {
    return Optional.empty();
  }

  @Override
  public String place(int row) {
    int field = equations.blocks().blockOf(row);
    return equations
        .fields()
        .get(field)
        .form()
        .space()
        .place(row - equations.blocks().start(field));
  }

  @Override
  public List<Integer> degrees() {
    return equations.fields().stream().map(field -> field.form().space().degree()).toList();
  }

  @Override
  public boolean isDefinite() {
    return equations.fields().size() == 1;
  }

  @Override
  public List<DiscreteSpace> newSpaces() {
    return equations.fields().stream()
        .map(field -> field.form().space())
        .map(
            space ->
                MatrixSpace.of(space.derivatives(), space.mesh().coordinates(), Map.of(), null))
        .toList();
  }

  @Override
  public Target target(List<DiscreteSpace> spaces, Target.Setup setup) {
    Optional<SparseMatrix> shortEdges = equations.fields().get(0).form().space().shortEdges();
    List<Target.Block> rows = new ArrayList<>();
    for (VirtualEquations.Unknown field : equations.fields()) {
      rows.add(
          new Target.Block(
              field.name(),
              SystemMatrix.assembled(field.norm()),
              new VirtualComplex(spaces.get(rows.size()), field.form()::nodal, shortEdges),
              rows.isEmpty() ? 1 : -1,
              field.before(),
              field.form().space().isLast()));
    }
    return isDefinite()
        ? new Target(rows.get(0).norm(), rows.get(0).space(), null, setup)
        : new Target(
            SystemMatrix.assembled(matrix()),
            MatrixSpace.of(List.of()),
            new Target.Fields(equations.blocks(), rows, 0),
            setup);
  }

  @Override
  public Vector scaled(Vector v) {
    return equations.blocks().join(equations.split(v));
  }
}
