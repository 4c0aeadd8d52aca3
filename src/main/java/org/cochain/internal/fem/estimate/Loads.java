package org.cochain.internal.fem.estimate;

import java.util.List;
import java.util.Objects;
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

  /** The form must have a source. Where there are {@code frozen} fields, they take its place. */
  public Loads(WeakForm data, DistributedMesh mesh, int rows, List<DiscreteField> frozen) {
    List<Field> whole =
        Objects.requireNonNull(data.source()).byGroup(mesh.piece().info().regions());
    byRowAndGroup =
        IntStream.range(0, rows)
            .mapToObj(
                row ->
                    rows == 1
                        ? whole
                        : whole.stream().map(field -> field.component(row, rows)).toList())
            .toList();
    this.frozen = frozen;
  }

  /** Collective. Each row's projection onto a discontinuous space. */
  public List<DiscreteField> projected(FiniteElementSpace space) {
    DistributedMesh mesh = space.mesh();
    return byRowAndGroup.stream()
        .map(
            fields ->
                mesh.communicator()
                    .agreeOn(
                        () ->
                            space.interpolateByCell(
                                space.element(),
                                cell -> fields.get(mesh.cells().group(cell)).padded(1))))
        .map(unknowns -> new DiscreteField(space, unknowns))
        .toList();
  }

  Values sample(CellCalculus cell, int row, int components) {
    return frozen.isEmpty()
        ? cell.sample(byRowAndGroup.get(row).get(cell.group()), components)
        : cell.sample(frozen.get(row)).value();
  }
}
