package org.cochain.internal.system.input;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.ColumnSource;
import org.cochain.internal.io.matrix.MatrixSource;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.system.MatrixSystem;
import org.jspecify.annotations.Nullable;

/** Makes a system of the matrices that a host holds, under the same rules as for files. */
public final class GivenSystem {
  private GivenSystem() {}

  /**
   * Collective. The load is zero.
   *
   * @param coordinates for each axis, this rank's share of the vertices' coordinates or of the
   *     edges' vectors
   */
  public static MatrixSystem of(
      SparseMatrix a,
      @Nullable SparseMatrix gradient,
      @Nullable SparseMatrix curl,
      List<double[]> coordinates,
      Interpolations<SparseMatrix> interpolations) {
    requireSquare(a);
    Layout unknowns = a.range();
    Communicator communicator = unknowns.communicator();
    if (Stream.of(
            Stream.of(gradient, curl),
            interpolations.own().stream(),
            interpolations.edges().stream())
        .flatMap(maps -> maps)
        .anyMatch(map -> map != null && !map.range().communicator().equals(communicator))) {
      throw new BadInputException("the matrices of a system must be on the same ranks");
    }
    List<Vector> axes = GivenRows.toAxes(communicator, coordinates);
    Layout vertices = axes.isEmpty() ? null : axes.get(0).layout();
    DerivativeInputs complex =
        new DerivativeInputs(
            new HeldMatrix("the matrix", a, unknowns),
            gradient == null ? null : HeldMatrix.of("the gradient", gradient, vertices),
            curl == null
                ? null
                : HeldMatrix.of("the curl", curl, gradient == null ? vertices : gradient.range()),
            axes.stream().map(HeldAxis::new).toList(),
            interpolations.open((name, axis) -> HeldMatrix.of(name, axis, null)));
    DerivativeInputs.Contents contents = complex.read(a);
    return new MatrixSystem(
        a,
        List.of(Vector.zeros(unknowns)),
        contents.derivatives(),
        contents.geometry(),
        complex.names(),
        () -> contents.space(Map.of(), null));
  }

  public static void requireSquare(SparseMatrix a) {
    SystemFiles.requireSquare(new HeldMatrix("the matrix", a, a.domain()));
  }

  private record HeldMatrix(String name, SparseMatrix entries, Layout columnLayout)
      implements MatrixSource {
    /** The columns stay where the host has the entities that they stand for, if that is known. */
    static HeldMatrix of(String name, SparseMatrix entries, @Nullable Layout hosts) {
      boolean fits = hosts != null && hosts.globalSize() == entries.domain().globalSize();
      return new HeldMatrix(name, entries, fits ? Objects.requireNonNull(hosts) : entries.domain());
    }

    @Override
    public Layout rowLayout() {
      return entries.range();
    }

    @Override
    public long rows() {
      return entries.range().globalSize();
    }

    @Override
    public long columns() {
      return entries.domain().globalSize();
    }

    @Override
    public long mostEntries() {
      return entries.countEntries();
    }

    @Override
    public SparseMatrix read(Layout rows, Layout columns) {
      return Matrices.moved(entries, rows, columns);
    }

    @Override
    public long firstRowNumber() {
      return 0;
    }
  }

  private record HeldAxis(Vector values) implements ColumnSource {
    @Override
    public String name() {
      return "the coordinates";
    }

    @Override
    public long rows() {
      return values.layout().globalSize();
    }

    @Override
    public long columns() {
      return 1;
    }

    @Override
    public long mostEntries() {
      return rows();
    }

    @Override
    public List<Vector> readColumns(Layout rows) {
      return List.of(
          rows.isSame(values.layout()) ? Vector.wrap(rows, values.values()) : values.movedTo(rows));
    }
  }
}
