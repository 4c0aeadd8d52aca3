package org.cochain.internal.solver;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.fem.BlockEquations;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.fem.spline.SplineEquations;
import org.cochain.internal.fem.spline.SplineField;
import org.cochain.internal.io.MatrixMarketWriter;
import org.cochain.internal.io.SharedFile;
import org.cochain.internal.io.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.jspecify.annotations.Nullable;

/** Writes solutions in the format that the file's extension names. */
public final class SolutionFile {
  private SolutionFile() {}

  /** Collective. Finds now what would make the writing fail after a long solve. */
  public static void requireWritable(Communicator communicator, Path path, boolean hasMesh) {
    requireKnownFormat(path, hasMesh);
    SharedFile.requireWritable(communicator, path);
  }

  /** Collective. Only a system given as matrices may have several solutions. */
  public static void write(Path path, DiscreteSystem system, List<Vector> solutions) {
    if (system instanceof SplineSystem splines) {
      write(path, splines.equations(), solutions.get(0));
    } else if (system instanceof VirtualSystem virtual) {
      write(path, virtual, solutions.get(0));
    } else {
      write(path, (AssembledSystem) system, solutions, Map.of());
    }
  }

  private static void write(Path path, SplineEquations equations, Vector solution) {
    requireKnownFormat(path, true);
    SplineField u = equations.field(solution);
    if (VtkFile.isName(path)) {
      VtkFile.writeSpline(path, u, equations.kind().toString());
    } else {
      MatrixMarketWriter.write(path, List.of(u.space().tensors().stacked(u.coefficients())));
    }
  }

  private static void write(Path path, VirtualSystem system, Vector solution) {
    requireKnownFormat(path, true);
    if (VtkFile.isName(path)) {
      VtkFile.writeVirtual(path, system.equations().functions(solution));
    } else {
      double[] values = system.scaled(solution).values();
      MatrixMarketWriter.write(
          path, List.of(system.equations().sourcePlaces().pushReals(i -> values[i])));
    }
  }

  /** Collective. The same with further numbers on the cells, which only VTK's formats show. */
  public static void write(
      Path path, AssembledSystem system, List<Vector> solutions, Map<String, double[]> onCells) {
    Map<String, DiscreteField> fields = fieldsOf(system, solutions.get(0));
    requireKnownFormat(path, !fields.isEmpty());
    if (fields.isEmpty()) {
      MatrixMarketWriter.write(path, solutions);
    } else if (VtkFile.isName(path)) {
      if (system instanceof ReducedSystem reduced) {
        fields.put(
            reduced.equations().names().get(0),
            reduced.equations().sigma().apply(reduced.scaled(solutions.get(0))));
      }
      VtkFile.write(path, fields, onCells);
    } else {
      MatrixMarketWriter.write(path, List.of(SourceNumbering.stack(List.copyOf(fields.values()))));
    }
  }

  /**
   * Collective. Writes named functions of one space, which is null for a system given as matrices.
   * In .mtx each is a column.
   */
  public static void write(
      Path path, @Nullable FiniteElementSpace space, Map<String, Vector> functions) {
    requireKnownFormat(path, space != null);
    if (space != null && VtkFile.isName(path)) {
      Map<String, DiscreteField> fields = new LinkedHashMap<>();
      functions.forEach((name, values) -> fields.put(name, new DiscreteField(space, values)));
      VtkFile.write(path, fields);
    } else {
      MatrixMarketWriter.write(
          path,
          functions.values().stream()
              .map(values -> space == null ? values : SourceNumbering.reorder(space, values))
              .toList());
    }
  }

  /** Collective. The functions in a solution, by name; none without a mesh. */
  public static Map<String, DiscreteField> fieldsOf(AssembledSystem system, Vector solution) {
    Map<String, DiscreteField> fields = new LinkedHashMap<>();
    if (system instanceof BlockSystem blocks) {
      for (Vector part : blocks.split(solution)) {
        BlockEquations.Unknown field = blocks.equations().fields().get(fields.size());
        fields.put(field.name(), new DiscreteField(field.space(), part));
      }
    } else if (system instanceof ReducedSystem reduced) {
      fields.put(
          reduced.equations().names().get(1),
          new DiscreteField(reduced.equations().space(), reduced.scaled(solution)));
    } else if (system instanceof DeRhamSystem single && single.elements() != null) {
      fields.put("u", new DiscreteField(single.elements(), solution));
    }
    return fields;
  }

  private static void requireKnownFormat(Path path, boolean hasMesh) {
    if (!VtkFile.isName(path) && !path.toString().matches("(?is).*\\.mtx")) {
      throw new BadInputException(
          "cannot write %s: a solution file must end in .mtx, .vtu or .pvtu", path);
    }
    if (VtkFile.isName(path) && !hasMesh) {
      throw new BadInputException(
          "cannot write %s: VTK output needs a mesh; for a system given as matrices use .mtx",
          path);
    }
  }
}
