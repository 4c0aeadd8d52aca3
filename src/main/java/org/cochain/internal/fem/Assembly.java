package org.cochain.internal.fem;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.cochain.internal.fem.element.CellMatrix;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.BlockSum;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/** Sums the cells' integrals into distributed matrices and vectors. Every method is collective. */
public final class Assembly {
  private final DistributedMesh mesh;
  private final Cells cells;
  private final FiniteElementSpace space;
  private final Entities unknowns;
  private final Element element;

  public Assembly(FiniteElementSpace space) {
    this.space = space;
    mesh = space.mesh();
    cells = mesh.cells();
    unknowns = space.unknowns();
    element = space.element();
    Element geometry = Element.geometry(mesh.piece());
    mesh.piece().agreeOnCells(cell -> rejectIfTangled(cell, geometry));
  }

  /** Curved cells are tested as they are read. */
  private void rejectIfTangled(int cell, Element geometry) {
    Shape shape = cells.shape(cell);
    if (!shape.isSimplex() && cells.curve(cell) == null) {
      geometry.moveTo(cell);
      if (geometry.handedness() == 0) {
        String cause = "this " + shape + " is too distorted, or its corners are out of order";
        throw mesh.piece().error(cell, "folds over itself: " + cause);
      }
    }
  }

  /** The matrix of a sum of terms, in one pass over the cells. */
  public SparseMatrix matrix(Term... terms) {
    IntToDoubleFunction alpha = coefficientOf(Term.Operator.DERIVATIVE, terms);
    IntToDoubleFunction beta = coefficientOf(Term.Operator.IDENTITY, terms);
    CellMatrix local = new CellMatrix(element, unknowns.perCell());
    return sum(cell -> local.of(cell, alpha.applyAsDouble(cell), beta.applyAsDouble(cell)), true);
  }

  /** The matrix of c (T u, v), with a row for each v. */
  public SparseMatrix matrix(Coefficient c, double[][] tensor) {
    IntToDoubleFunction byCell = c.byCell(mesh);
    CellMatrix local = new CellMatrix(element, unknowns.perCell());
    return sum(cell -> local.of(cell, byCell.applyAsDouble(cell), tensor), false);
  }

  private IntToDoubleFunction coefficientOf(Term.Operator operator, Term[] terms) {
    return Stream.of(terms)
        .filter(term -> term.operator() == operator)
        .map(term -> term.coefficient().byCell(mesh))
        .reduce((a, b) -> cell -> a.applyAsDouble(cell) + b.applyAsDouble(cell))
        .orElse(cell -> 0);
  }

  private SparseMatrix sum(IntFunction<double[][]> ofCell, boolean isSymmetric) {
    BlockSum sum = new BlockSum(unknowns.halo(), unknowns.perCell(), unknowns.ofCells());
    for (int cell = 0; cell < cells.size(); cell++) {
      sum.add(cell, ofCell.apply(cell), isSymmetric);
    }
    return sum.build();
  }

  /** The vector of (f, v). */
  public Vector load(ByTag<Field> source) {
    return integrate(source, space.components(), element::value);
  }

  /** The vector of (g, dv), which is orthogonal to the derivative's kernel. */
  Vector derivativeLoad(Field g) {
    return integrate(ByTag.everywhere(g), space.derivativeComponents(), element::derivative);
  }

  private Vector integrate(ByTag<Field> fields, int components, IntFunction<double[]> test) {
    double[] terms = new double[unknowns.halo().size()];
    List<UnaryOperator<double[]>> padded =
        fields.byGroup(mesh.regions()).stream().map(field -> field.padded(components)).toList();
    mesh.communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < cells.size(); cell++) {
                addCellLoad(cell, padded.get(cells.group(cell)), test, terms);
              }
            });
    return Vector.sum(unknowns.halo(), terms);
  }

  private void addCellLoad(
      int cell, UnaryOperator<double[]> field, IntFunction<double[]> test, double[] terms) {
    element.moveTo(cell);
    for (Sample point : element.rule()) {
      element.at(point);
      double[] value = field.apply(element.position());
      for (int f = 0; f < element.size(); f++) {
        terms[unknowns.of(cell, f)] += element.weight() * Vectors.dot(value, test.apply(f));
      }
    }
  }
}
