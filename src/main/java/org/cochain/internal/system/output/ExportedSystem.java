package org.cochain.internal.system.output;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.matrix.HypreIjWriter;
import org.cochain.internal.io.matrix.MatrixMarketWriter;
import org.cochain.internal.io.text.Staging;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.linalg.sparse.Matrices;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.precond.setup.DiscreteSpace;
import org.cochain.internal.precond.setup.FormSpace;
import org.cochain.internal.problem.Equation;
import org.cochain.internal.system.DiscreteSystem;
import org.cochain.internal.system.input.Interpolations;
import org.cochain.internal.system.input.SystemFiles;

/**
 * A system as other programs are to see it, in the files that {@link SystemFiles} reads.
 *
 * @param geometry for each axis, the vertices' coordinates or the edges' vectors
 * @param interpolations beyond the lowest order, in place of the geometry: for each derivative,
 *     that of nodal fields into its rows, axis by axis
 * @param fields for a problem of several fields, the number of each unknown's field, from 1
 */
public record ExportedSystem(
    SparseMatrix matrix,
    List<Vector> loads,
    List<SparseMatrix> derivatives,
    List<Vector> geometry,
    List<List<SparseMatrix>> interpolations,
    List<Vector> fields) {
  /** The file formats. */
  public enum Format {
    MTX,
    IJ
  }

  /** The order of the unknowns of a mesh. */
  public enum Order {
    /** That of a solution's {@code .mtx} file, which no partition changes. */
    SOLUTION,
    /** Rank by rank, which keeps the partition's locality. */
    RANKS
  }

  /** Differences of coordinates that miss an edge's vector by this share cross a periodic seam. */
  private static final double SEAM = 1e-3;

  /** Collective. A system that was given as matrices keeps its order. */
  public static ExportedSystem of(DiscreteSystem system, Order order) {
    SparseMatrix stored = system.newOperator().entriesFor("export").sparse();
    if (system.hasUserNumbering()) {
      return new ExportedSystem(
          stored,
          system.loads(),
          system.derivatives(),
          system.geometry(),
          interpolations(system),
          List.of());
    }
    List<FiniteElementSpace> spaces = List.copyOf(system.elementSpaces().values());
    if (spaces.isEmpty()) {
      throw Equation.needsElements("export", "polytopes");
    }
    Blocks blocks = blocksOf(spaces);
    IndexScatter own = places(spaces, order);
    // With x = S y for the stored y, the system for x has S^-1 on both sides.
    List<DiscreteField> ones =
        List.copyOf(system.fields(Vector.of(stored.range(), i -> 1)).values());
    double[] weights =
        DoubleStream.of(SourceNumbering.values(ones)).map(scale -> 1 / scale).toArray();
    double[] columnWeights = stored.columns().extend(weights);
    SparseMatrix matrix =
        Matrices.renumbered(
            stored.map((row, column, value) -> value * (weights[row] * columnWeights[column])),
            own,
            own);
    List<Vector> loads =
        system.loads().stream()
            .map(b -> Vector.scattered(own, i -> weights[i] * b.values()[i]))
            .toList();
    if (!system.derivatives().isEmpty()) {
      return withComplex(matrix, loads, system, own, order);
    }
    List<Vector> fields =
        spaces.size() == 1
            ? List.of()
            : List.of(Vector.scattered(own, row -> 1 + blocks.blockOf(row)));
    return new ExportedSystem(matrix, loads, List.of(), List.of(), List.of(), fields);
  }

  private static ExportedSystem withComplex(
      SparseMatrix matrix,
      List<Vector> loads,
      DiscreteSystem single,
      IndexScatter own,
      Order order) {
    FiniteElementSpace elements = single.elementSpaces().values().iterator().next();
    List<IndexScatter> places =
        elements.complex().stream()
            .map(space -> space.equals(elements) ? own : places(List.of(space), order))
            .toList();
    List<SparseMatrix> derivatives = single.derivatives();
    List<List<SparseMatrix>> fields = interpolations(single);
    return new ExportedSystem(
        matrix,
        loads,
        IntStream.range(0, derivatives.size())
            .mapToObj(
                k -> Matrices.renumbered(derivatives.get(k), places.get(k + 1), places.get(k)))
            .toList(),
        !fields.isEmpty() ? List.of() : geometry(elements.mesh(), derivatives.get(0), places),
        IntStream.range(0, fields.size())
            .mapToObj(
                k ->
                    fields.get(k).stream()
                        .map(pi -> Matrices.renumbered(pi, places.get(k + 1), places.get(0)))
                        .toList())
            .toList(),
        List.of());
  }

  private static List<List<SparseMatrix>> interpolations(DiscreteSystem system) {
    DiscreteSpace space = system.newSpaces().get(0);
    return space.isLowestOrder()
        ? List.of()
        : space.formSpace().map(FormSpace::interpolations).orElse(List.of());
  }

  private static Blocks blocksOf(List<FiniteElementSpace> spaces) {
    return new Blocks(spaces.stream().map(space -> space.unknowns().layout()).toList());
  }

  private static IndexScatter places(List<FiniteElementSpace> spaces, Order order) {
    if (order == Order.SOLUTION) {
      return SourceNumbering.places(spaces);
    }
    Layout all = blocksOf(spaces).whole();
    return new IndexScatter(
        all, LongStream.range(all.first(), all.first() + all.localSize()).toArray());
  }

  private static List<Vector> geometry(
      DistributedMesh mesh, SparseMatrix gradient, List<IndexScatter> places) {
    List<Vector> coordinates = mesh.coordinates();
    List<Vector> edges = mesh.measures(1);
    boolean isPeriodic = false;
    for (int axis = 0; axis < edges.size(); axis++) {
      Vector miss = gradient.times(coordinates.get(axis));
      miss.add(-1, edges.get(axis));
      isPeriodic |= miss.largest() > SEAM * edges.get(axis).largest();
    }
    IndexScatter entities = places.get(isPeriodic ? 1 : 0);
    return (isPeriodic ? edges : coordinates)
        .stream().map(axis -> axis.scattered(entities)).toList();
  }

  /** Collective. */
  public SystemFiles write(Path folder, Format format) {
    List<SystemFiles> written = new ArrayList<>(1);
    Staging.publish(
        matrix.range().communicator(),
        staging -> written.add(write(new Writer(staging, folder, format))));
    return written.get(0);
  }

  private SystemFiles write(Writer out) {
    if (!fields.isEmpty()) {
      out.write("fields", fields);
    }
    int maps = interpolations.size();
    return new SystemFiles(
        out.write("A", matrix),
        out.write("b", loads).get(0),
        derivatives.isEmpty() ? null : out.write("G", derivatives.get(0)),
        derivatives.size() < 2 ? null : out.write("C", derivatives.get(1)),
        geometry.isEmpty() ? List.of() : out.write("coords", geometry),
        List.of(),
        null,
        new Interpolations<>(
            maps < 1 ? List.of() : out.writeAxes("Pi", interpolations.get(maps - 1)),
            maps < 2 ? List.of() : out.writeAxes("edgePi", interpolations.get(0))));
  }

  /** Its methods return the paths that they wrote. */
  private record Writer(Staging staging, Path folder, Format format) {
    Path write(String name, SparseMatrix entries) {
      Path path = folder.resolve(format == Format.MTX ? name + ".mtx" : name);
      if (format == Format.MTX) {
        MatrixMarketWriter.write(staging, path, entries);
      } else {
        HypreIjWriter.write(staging, path, entries);
      }
      return path;
    }

    List<Path> writeAxes(String name, List<SparseMatrix> axes) {
      return IntStream.range(0, axes.size())
          .mapToObj(axis -> write(name + "xyz".charAt(axis), axes.get(axis)))
          .toList();
    }

    List<Path> write(String name, List<Vector> columns) {
      List<Path> paths = new ArrayList<>();
      if (format == Format.MTX) {
        paths.add(folder.resolve(name + ".mtx"));
        MatrixMarketWriter.write(staging, paths.get(0), columns);
      } else {
        for (Vector column : columns) {
          paths.add(folder.resolve(columns.size() == 1 ? name : name + (paths.size() + 1)));
          HypreIjWriter.write(staging, paths.get(paths.size() - 1), column);
        }
      }
      return List.copyOf(paths);
    }
  }
}
