package org.cochain.internal.system;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.SourceNumbering;
import org.cochain.internal.index.Layout;
import org.cochain.internal.io.vtk.VtkFile;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Blocks;
import org.cochain.internal.precond.Preconditioners;

/**
 * What the entries of a system's solution mean. Whatever makes a vector or a file is collective.
 */
public interface SolutionFields {
  /** Whether the system was given as matrices, so that its unknowns keep the user's order. */
  default boolean hasUserNumbering() {
    return false;
  }

  /**
   * The finite element space of each field, by name and in order; none for other discretisations.
   */
  default Map<String, FiniteElementSpace> elementSpaces() {
    return Map.of();
  }

  /** S v, where A is stored as S A S and b as S b, so that x is S times the stored solution. */
  default Vector scaled(Vector v) {
    return v;
  }

  /** The functions of the {@link #elementSpaces} that a stored solution holds. */
  default Map<String, DiscreteField> fields(Vector solution) {
    Map<String, DiscreteField> fields = new LinkedHashMap<>();
    double[] values = scaled(solution).values();
    int start = 0;
    for (Map.Entry<String, FiniteElementSpace> field : elementSpaces().entrySet()) {
      Layout layout = field.getValue().unknowns().layout();
      double[] own = Arrays.copyOfRange(values, start, start + layout.localSize());
      fields.put(field.getKey(), new DiscreteField(field.getValue(), Vector.wrap(layout, own)));
      start += own.length;
    }
    return fields;
  }

  /** The stored solution that holds the unknowns of some {@link #fields}. */
  default Vector stored(List<Vector> fields) {
    Blocks blocks = new Blocks(fields.stream().map(Vector::layout).toList());
    Vector solution = blocks.join(fields);
    solution.setProduct(
        Preconditioners.invert(scaled(Vector.of(blocks.whole(), i -> 1)).values()), solution);
    return solution;
  }

  /** A stored solution as a file has it, in an order that no partition changes. */
  default Vector inFileOrder(Vector solution) {
    return hasUserNumbering()
        ? solution
        : SourceNumbering.stack(List.copyOf(fields(solution).values()));
  }

  /** Writes a stored solution on its mesh, with further numbers on the cells of finite elements. */
  default void writeVtk(Path path, Vector solution, Map<String, double[]> onCells) {
    VtkFile.write(path, fields(solution), onCells);
  }
}
