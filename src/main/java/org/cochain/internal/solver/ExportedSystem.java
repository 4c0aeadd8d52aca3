package org.cochain.internal.solver;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.io.HypreIjWriter;
import org.cochain.internal.io.MatrixMarketWriter;
import org.cochain.internal.io.Staging;
import org.cochain.internal.linalg.Blocks;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.Matrices;
import org.cochain.internal.linalg.Selection;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.precond.auxiliary.FormSpace;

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
    List<Vector> fields,
    boolean isDefinite) {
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
  public static ExportedSystem of(AssembledSystem system, Order order) {
    if (system instanceof DeRhamSystem given && given.elements() == null) {
      return new ExportedSystem(
          given.matrix(),
          given.loads(),
          given.derivatives(),
          given.geometry(),
          interpolations(given),
          List.of(),
          true);
    }
    if (system instanceof VirtualSystem) {
      throw Domain.needsElements("export", "polytopes");
    }
    List<DiscreteField> ones =
        List.copyOf(
            SolutionFile.fieldsOf(system, Vector.of(system.matrix().range(), i -> 1)).values());
    Selection own = places(ones.stream().map(DiscreteField::space).toList(), order);
    // With x = S y for the stored y, the system for x has S^-1 on both sides.
    double[] weights =
        DoubleStream.of(SourceNumbering.values(ones)).map(scale -> 1 / scale).toArray();
    double[] columnWeights = system.matrix().columns().extend(weights);
    SparseMatrix matrix =
        Matrices.renumbered(
            system
                .matrix()
                .map((row, column, value) -> value * (weights[row] * columnWeights[column])),
            own,
            own);
    List<Vector> loads =
        system.loads().stream().map(b -> own.pushReals(i -> weights[i] * b.values()[i])).toList();
    if (system instanceof BlockSystem blocks) {
      return new ExportedSystem(
          matrix,
          loads,
          List.of(),
          List.of(),
          List.of(),
          List.of(own.pushReals(row -> 1 + blocks.equations().blocks().blockOf(row))),
          system.isDefinite());
    }
    return system instanceof DeRhamSystem single
        ? withComplex(matrix, loads, single, own, order)
        : new ExportedSystem(matrix, loads, List.of(), List.of(), List.of(), List.of(), true);
  }

  private static ExportedSystem withComplex(
      SparseMatrix matrix, List<Vector> loads, DeRhamSystem single, Selection own, Order order) {
    FiniteElementSpace elements = Objects.requireNonNull(single.elements());
    List<Selection> places =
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
        derivatives.isEmpty() || !fields.isEmpty()
            ? List.of()
            : geometry(elements.mesh(), derivatives.get(0), places),
        IntStream.range(0, fields.size())
            .mapToObj(
                k ->
                    fields.get(k).stream()
                        .map(pi -> Matrices.renumbered(pi, places.get(k + 1), places.get(0)))
                        .toList())
            .toList(),
        List.of(),
        true);
  }

  private static List<List<SparseMatrix>> interpolations(DeRhamSystem system) {
    return system.isLowestOrder()
        ? List.of()
        : system.space().get().formSpace().map(FormSpace::interpolations).orElse(List.of());
  }

  private static Selection places(List<FiniteElementSpace> spaces, Order order) {
    if (order == Order.SOLUTION) {
      return SourceNumbering.places(spaces);
    }
    Layout all =
        new Blocks(spaces.stream().map(space -> space.unknowns().layout()).toList()).whole();
    return new Selection(
        all, LongStream.range(all.first(), all.first() + all.localSize()).toArray());
  }

  private static List<Vector> geometry(
      DistributedMesh mesh, SparseMatrix gradient, List<Selection> places) {
    List<Vector> coordinates = mesh.coordinates();
    List<Vector> edges = mesh.measures(1);
    boolean isPeriodic = false;
    for (int axis = 0; axis < edges.size(); axis++) {
      Vector miss = gradient.times(coordinates.get(axis));
      miss.add(-1, edges.get(axis));
      isPeriodic |= miss.largest() > SEAM * edges.get(axis).largest();
    }
    Selection entities = places.get(isPeriodic ? 1 : 0);
    return (isPeriodic ? edges : coordinates)
        .stream().map(axis -> entities.pushReals(i -> axis.values()[i])).toList();
  }

  /** Collective. Returns the options of {@code solve} that read the files, each with its value. */
  public Map<String, String> write(Path folder, Format format) {
    Map<String, String> options = new LinkedHashMap<>();
    Staging.publish(
        matrix.range().communicator(),
        staging -> {
          Writer out = new Writer(staging, folder, format);
          options.put("--matrix", out.write("A", matrix));
          options.put("--rhs", out.write("b", loads).get(0));
          for (int k = 0; k < derivatives.size(); k++) {
            options.put(
                k == 0 ? "--gradient" : "--curl",
                out.write(k == 0 ? "G" : "C", derivatives.get(k)));
          }
          if (!geometry.isEmpty()) {
            options.put("--coords", String.join(",", out.write("coords", geometry)));
          }
          for (int k = 0; k < interpolations.size(); k++) {
            boolean isOwn = k == interpolations.size() - 1;
            options.put(
                isOwn ? "--interpolation" : "--edge-interpolation",
                out.writeAxes(isOwn ? "Pi" : "edgePi", interpolations.get(k)));
          }
          if (!fields.isEmpty()) {
            out.write("fields", fields);
          }
          if (!isDefinite) {
            options.put("--krylov", "minres");
          }
        });
    return options;
  }

  /** Its methods return the paths that they wrote. */
  private record Writer(Staging staging, Path folder, Format format) {
    String write(String name, SparseMatrix entries) {
      Path path = folder.resolve(format == Format.MTX ? name + ".mtx" : name);
      if (format == Format.MTX) {
        MatrixMarketWriter.write(staging, path, entries);
      } else {
        HypreIjWriter.write(staging, path, entries);
      }
      return path.toString();
    }

    String writeAxes(String name, List<SparseMatrix> axes) {
      return IntStream.range(0, axes.size())
          .mapToObj(axis -> write(name + "xyz".charAt(axis), axes.get(axis)))
          .collect(Collectors.joining(","));
    }

    List<String> write(String name, List<Vector> columns) {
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
      return paths.stream().map(Path::toString).toList();
    }
  }
}
