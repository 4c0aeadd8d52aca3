package org.cochain.internal.fem;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.element.CellMatrix;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.BlockSum;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Vectors;

/** Sums the cells' integrals into distributed matrices and vectors. Every method is collective. */
final class Assembly {
  private final DistributedMesh mesh;
  private final Cells cells;
  private final FiniteElementSpace space;
  private final Entities unknowns;
  private final Element element;

  Assembly(FiniteElementSpace space) {
    this.space = space;
    mesh = space.mesh();
    cells = mesh.cells();
    unknowns = space.unknowns();
    element = space.element();
    mesh.communicator().agree(this::rejectTangledCells);
  }

  /** Curved cells are tested as they are read. */
  private void rejectTangledCells() {
    Element geometry = Element.geometry(mesh.piece());
    for (int cell = 0; cell < cells.size(); cell++) {
      if (!cells.shape(cell).isSimplex() && cells.curve(cell) == null) {
        geometry.moveTo(cell);
        if (geometry.handedness() == 0) {
          throw mesh.piece()
              .error(
                  cell,
                  "folds over itself: this "
                      + cells.shape(cell)
                      + " is too distorted, or its corners are out of order");
        }
      }
    }
  }

  /** The matrix of alpha (du, dv) + beta (u, v), with the coefficients given by group. */
  SparseMatrix matrix(List<Double> alpha, List<Double> beta) {
    CellMatrix local = new CellMatrix(element, unknowns.perCell());
    return sum(
        cell -> local.of(cell, alpha.get(cells.group(cell)), beta.get(cells.group(cell))), true);
  }

  /** The matrix of alpha (T u, v), with a row for each v. */
  SparseMatrix matrix(List<Double> alpha, double[][] tensor) {
    CellMatrix local = new CellMatrix(element, unknowns.perCell());
    return sum(cell -> local.of(cell, alpha.get(cells.group(cell)), tensor), false);
  }

  private SparseMatrix sum(IntFunction<double[][]> ofCell, boolean isSymmetric) {
    BlockSum sum = new BlockSum(unknowns.halo(), unknowns.perCell(), unknowns.ofCells());
    for (int cell = 0; cell < cells.size(); cell++) {
      sum.add(cell, ofCell.apply(cell), isSymmetric);
    }
    return sum.build();
  }

  /** The vector of (f, v), with the source f given by group. */
  Vector load(List<Field> source) {
    return integrate(source, space.components(), element::value);
  }

  /** The vector of (g, dv), with g given by group. It is orthogonal to the derivative's kernel. */
  Vector derivativeLoad(List<Field> g) {
    return integrate(g, space.derivativeComponents(), element::derivative);
  }

  private Vector integrate(List<Field> fields, int components, IntFunction<double[]> test) {
    double[] terms = new double[unknowns.halo().size()];
    List<UnaryOperator<double[]>> padded =
        fields.stream().map(field -> field.padded(components)).toList();
    mesh.communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < cells.size(); cell++) {
                addCellLoad(cell, padded.get(cells.group(cell)), test, terms);
              }
            });
    return unknowns.halo().sum(terms);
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
