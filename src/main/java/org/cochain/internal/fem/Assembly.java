package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.Sample;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.RowAccumulator;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.Cells;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Occurrences;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/** Sums the cells' integrals into distributed matrices and vectors. Every method is collective. */
final class Assembly {
  private final DistributedMesh mesh;
  private final Cells cells;
  private final FiniteElementSpace space;
  private final Entities unknowns;
  private final Element element;

  /** The lower triangle of one cell's matrix. */
  private final double[][] local = new double[Shape.MAX_SLOTS][Shape.MAX_SLOTS];

  Assembly(FiniteElementSpace space) {
    this.space = space;
    mesh = space.mesh();
    cells = mesh.cells();
    unknowns = space.unknowns();
    element = space.element();
    mesh.communicator().agree(this::rejectTangledCells);
  }

  private void rejectTangledCells() {
    for (int cell = 0; cell < cells.size(); cell++) {
      if (!cells.shape(cell).isSimplex()) {
        element.moveTo(cell);
        if (element.handedness() == 0) {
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
    Csr terms = zeroPattern();
    for (int cell = 0; cell < cells.size(); cell++) {
      integrateCell(cell, alpha.get(cells.group(cell)), beta.get(cells.group(cell)));
      for (int f = 0; f < element.size(); f++) {
        for (int g = 0; g < element.size(); g++) {
          terms.value()[terms.find(unknowns.of(cell, f), unknowns.of(cell, g))] +=
              g < f ? local[f][g] : local[g][f];
        }
      }
    }
    Numbering numbering = Numbering.extending(unknowns.halo());
    return SparseMatrix.sum(numbering, numbering, terms);
  }

  private void integrateCell(int cell, double alpha, double beta) {
    element.moveTo(cell);
    for (int f = 0; f < element.size(); f++) {
      Arrays.fill(local[f], 0);
    }
    for (Sample point : element.rule()) {
      element.at(point);
      double stiffness = alpha * element.weight();
      double mass = beta * element.weight();
      for (int f = 0; f < element.size(); f++) {
        for (int g = 0; g <= f; g++) {
          local[f][g] +=
              stiffness * Vectors.dot(element.derivative(f), element.derivative(g))
                  + mass * Vectors.dot(element.value(f), element.value(g));
        }
      }
    }
  }

  private Csr zeroPattern() {
    int size = unknowns.halo().size();
    Occurrences inCells = Occurrences.of(unknowns.ofCells(), size);
    RowAccumulator neighbours = new RowAccumulator(size);
    CsrBuilder pattern = new CsrBuilder(size, unknowns.ofCells().length);
    for (int row = 0; row < size; row++) {
      for (int k = inCells.start()[row]; k < inCells.start()[row + 1]; k++) {
        int cell = inCells.positions()[k] / unknowns.perCell();
        for (int f = 0; f < unknowns.perCell() && unknowns.of(cell, f) >= 0; f++) {
          neighbours.add(unknowns.of(cell, f), 0);
        }
      }
      neighbours.drainInto(pattern);
    }
    return pattern.build();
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
