package org.cochain.internal.problem.estimate;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.WeakForm;
import org.cochain.internal.mesh.DistributedMesh;

/** The right-hand side f of a mixed problem, of which Stokes flow has one for each row. */
public final class Loads {
  private final List<List<Field>> byRowAndGroup;
  private final List<DiscreteField> frozen;

  /** Where there are {@code frozen} fields, they take the place of the source. */
  public Loads(WeakForm data, DistributedMesh mesh, int rows, List<DiscreteField> frozen) {
    byRowAndGroup =
        IntStream.range(0, rows)
            .mapToObj(row -> data.row(row, rows).sourceOrZero().byGroup(mesh.regions()))
            .toList();
    this.frozen = frozen;
  }

  /** Collective. Each row's projection onto a discontinuous space. */
  public List<DiscreteField> projected(FiniteElementSpace space) {
    return byRowAndGroup.stream().map(fields -> projected(space, fields)).toList();
  }

  private static DiscreteField projected(FiniteElementSpace space, List<Field> byGroup) {
    DistributedMesh mesh = space.mesh();
    IntFunction<UnaryOperator<double[]>> onCell =
        cell -> byGroup.get(mesh.cells().group(cell)).padded(1);
    return new DiscreteField(
        space, mesh.communicator().agreeOn(() -> space.interpolateByCell(space.element(), onCell)));
  }

  Values sample(CellCalculus cell, int row, int components) {
    return frozen.isEmpty()
        ? cell.sample(byRowAndGroup.get(row).get(cell.group()), components)
        : cell.sample(frozen.get(row)).value();
  }
}
