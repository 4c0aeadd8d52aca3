package org.cochain.internal.io.vtk;

import java.util.List;
import java.util.function.Function;
import org.cochain.internal.fem.DiscreteField;

/** The points and cells of one rank's share of a VTK file. */
interface VtkCells {
  int points();

  /** The points' positions, and the cells' connectivity and types. */
  List<VtkArray> arrays();

  /** Collective. A field's value or derivative at each point. */
  VtkArray atPoints(
      String name, DiscreteField field, Function<DiscreteField, double[]> quantity, int components);
}
