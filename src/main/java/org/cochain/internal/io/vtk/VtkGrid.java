package org.cochain.internal.io.vtk;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.element.Polynomials;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.MeshPiece;

/** The arrays that show one rank's cells, and what is to be seen on them. */
final class VtkGrid {
  private final Cells cells;
  private final VtkCells shown;
  private final List<VtkArray> arrays;

  /**
   * Collective. {@code writers} are the ranks whose cells share a file. Takes the polynomials of
   * the fields to come.
   */
  VtkGrid(MeshPiece piece, Communicator writers, List<Polynomials> fields) {
    int order = fields.stream().mapToInt(Polynomials::order).max().orElse(1);
    cells = piece.cells();
    int ofCurves =
        IntStream.range(0, cells.size())
            .mapToObj(cells::curve)
            .mapToInt(curve -> curve == null ? 1 : curve.lattice().order())
            .max()
            .orElse(1);
    int highest = (int) piece.communicator().allReduce(Math.max(order, ofCurves), Reduction.MAX);
    shown =
        highest == 1 && fields.stream().allMatch(Polynomials::isLowest)
            ? new CornerCells(piece, writers)
            : new LagrangeCells(piece, writers, highest);
    arrays = new ArrayList<>(shown.arrays());
    addIntegers("region", cell -> piece.info().regions().firstTag(cells.group(cell)));
  }

  void addIntegers(String name, IntToLongFunction ofCell) {
    arrays.add(VtkArray.integers("CellData", name, cells.size(), ofCell));
  }

  void addReals(String name, double[] ofCells) {
    arrays.add(VtkArray.scalars("CellData", name, ofCells));
  }

  /**
   * Collective. At the lowest order only nodal functions are given at points, and the rest by their
   * cell means.
   */
  void addField(String name, DiscreteField field) {
    FiniteElementSpace space = field.space();
    boolean isHigh = !space.polynomials().isLowest();
    add(name, field, DiscreteField::value, space.components(), isHigh || space.degree() == 0);
    if (!space.isDiscontinuous()) {
      add(
          space.space() + "_" + name,
          field,
          DiscreteField::derivative,
          space.derivativeComponents(),
          isHigh);
    }
  }

  private void add(
      String name,
      DiscreteField field,
      Function<DiscreteField, double[]> quantity,
      int components,
      boolean isAtPoints) {
    int written = components == 1 ? 1 : 3;
    arrays.add(
        isAtPoints
            ? shown.atPoints(name, field, quantity, written)
            : VtkArray.reals(
                "CellData", name, cells.size(), written, cell -> field.mean(cell, quantity)));
  }

  VtkPiece piece() {
    return new VtkPiece(shown.points(), cells.size(), arrays);
  }
}
