package org.cochain.internal.system;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cochain.internal.fem.virtual.VirtualEquations;
import org.cochain.internal.fem.virtual.VirtualSpace;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.StoredMatrix;
import org.cochain.internal.precond.SystemOperator;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.SetupContext;
import org.cochain.internal.space.MatrixSpace;
import org.cochain.internal.space.VirtualElementSpace;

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
  public Vector inFileOrder(Vector solution) {
    return scaled(solution).scattered(equations.sourcePlaces());
  }

  @Override
  public void writeVtk(Path path, Vector solution, Map<String, double[]> onCells) {
    VtkFile.writeVirtual(path, equations.functions(solution));
  }

  @Override
  public String place(int row) {
    int field = equations.blocks().blockOf(row);
    VirtualSpace space = equations.fields().get(field).form().space();
    return space.place(row - equations.blocks().start(field));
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
  public SetupContext context(
      SystemOperator a, List<DiscreteSpace> spaces, SetupContext.Setup setup) {
    Optional<SparseMatrix> shortEdges = equations.fields().get(0).form().space().shortEdges();
    List<SetupContext.Block> rows = new ArrayList<>();
    for (VirtualEquations.Unknown field : equations.fields()) {
      rows.add(
          new SetupContext.Block(
              field.name(),
              StoredMatrix.assembled(field.norm()),
              new VirtualElementSpace(
                  spaces.get(rows.size()), Optional.of(field.form()), shortEdges),
              rows.isEmpty() ? 1 : -1,
              field.before(),
              field.form().space().isDiscontinuous()));
    }
    return isDefinite()
        ? SetupContext.of(a, rows.get(0).space(), setup)
        : SetupContext.of(a, DiscreteSpace.unknown(), setup)
            .with(new SetupContext.Fields(equations.blocks(), rows, 0));
  }

  @Override
  public Vector scaled(Vector v) {
    return equations.blocks().join(equations.split(v));
  }
}
