package org.cochain.internal.fem;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cochain.internal.fem.element.CellOperators;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.index.Layout;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.linalg.sparse.CsrBuilder;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;

/**
 * The matrices between spaces on one mesh, of any order: one's functionals, applied to the other's
 * basis. All is collective.
 */
public final class SpaceMaps {
  private SpaceMaps() {}

  /**
   * The inclusion of a space in one of a higher order, or its derivative into one of the next
   * degree.
   */
  public static SparseMatrix between(FiniteElementSpace from, FiniteElementSpace to) {
    if (from.polynomials().isLowest()
        && to.polynomials().isLowest()
        && from.degree() < to.degree()) {
      return to.mesh().incidence(to.degree());
    }
    return assemble(from, to, 1, operators -> List.<double[][]>of(operators.ofForms())).get(0);
  }

  /**
   * For each axis, the interpolation of the nodal functions of a space's complex times its unit
   * vector.
   */
  public static List<SparseMatrix> ofNodalFields(FiniteElementSpace to) {
    int axes = to.mesh().dimension();
    return assemble(to.complex().get(0), to, axes, operators -> operators.ofFields(axes));
  }

  private static List<SparseMatrix> assemble(
      FiniteElementSpace from,
      FiniteElementSpace to,
      int count,
      Function<CellOperators, List<double[][]>> tablesOf) {
    Element source = from.element();
    Element target = to.element();
    CellOperators operators = new CellOperators(source, target);
    Layout rows = to.unknowns().layout();
    Entities columns = from.unknowns();
    List<MatrixBuilder> matrices =
        Stream.generate(() -> new MatrixBuilder(rows, columns.layout(), rows.localSize()))
            .limit(count)
            .toList();
    to.unknowns()
        .forEachOwnedByCell(
            cell -> {
              source.moveTo(cell);
              target.moveTo(cell);
              List<double[][]> tables = tablesOf.apply(operators);
              return (row, same, slot) -> {
                for (int j = 0; j < source.size(); j++) {
                  long column = columns.halo().globalOf(columns.of(cell, j));
                  for (int k = 0; k < count; k++) {
                    if (tables.get(k)[j][slot] != 0) {
                      matrices.get(k).add(rows.first() + row, column, tables.get(k)[j][slot]);
                    }
                  }
                }
              };
            });
    return matrices.stream().map(MatrixBuilder::build).toList();
  }

  /**
   * A row for each entity of a dimension, with a 1 for each unknown on it or on an entity that it
   * bounds.
   */
  public static SparseMatrix stars(FiniteElementSpace space, int dimension) {
    DistributedMesh mesh = space.mesh();
    Entities centres = mesh.entities(dimension);
    Layout unknowns = space.unknowns().layout();
    CsrBuilder rows = new CsrBuilder(unknowns.localSize(), unknowns.localSize());
    space
        .unknowns()
        .forEachOwned(
            (unknown, cell, function) -> {
              int own = space.slot(cell, function).corners();
              int[][] candidates = mesh.cells().shape(cell).entities(dimension);
              for (int centre = 0; centre < candidates.length; centre++) {
                if ((Shape.mask(candidates[centre]) & ~own) == 0) {
                  rows.add(centres.of(cell, centre), 1);
                }
              }
              rows.endRow();
            });
    return SparseMatrix.of(unknowns, Numbering.extending(centres.halo()), rows.build()).transpose();
  }
}
