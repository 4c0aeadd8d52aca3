package org.cochain.internal.fem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.CsrBuilder;
import org.cochain.internal.linalg.Numbering;
import org.cochain.internal.linalg.RowAccumulator;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Occurrences;
import org.cochain.internal.mesh.Vectors;

/** Sums the cells' integrals into distributed matrices and vectors. Every method is collective. */
final class Assembly {
  private final DistributedMesh mesh;
  private final FiniteElementSpace space;
  private final Entities unknowns;
  private final WhitneyElement element;

  Assembly(FiniteElementSpace space) {
    this.space = space;
    mesh = space.mesh();
    unknowns = space.unknowns();
    element = space.element();
  }

  /** The matrix of alpha (du, dv) + beta (u, v), with the coefficients given by group. */
  SparseMatrix matrix(List<Double> alpha, List<Double> beta) {
    Csr terms = zeroPattern();
    for (int cell = 0; cell < mesh.cells(); cell++) {
      addCell(cell, alpha.get(mesh.group(cell)), beta.get(mesh.group(cell)), terms);
    }
    Numbering numbering = Numbering.extending(unknowns.halo());
    return SparseMatrix.sum(numbering, numbering, terms);
  }

  private void addCell(int cell, double alpha, double beta, Csr terms) {
    element.moveTo(cell);
    for (int f = 0; f < element.size(); f++) {
      for (int g = 0; g <= f; g++) {
        double entry = alpha * element.stiffness(f, g) + beta * element.mass(f, g);
        terms.value()[terms.find(unknowns.of(cell, f), unknowns.of(cell, g))] += entry;
        if (g < f) {
          terms.value()[terms.find(unknowns.of(cell, g), unknowns.of(cell, f))] += entry;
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
        for (int f = 0; f < unknowns.perCell(); f++) {
          neighbours.add(unknowns.of(cell, f), 0);
        }
      }
      neighbours.drainInto(pattern);
    }
    return pattern.build();
  }

  /** The vector of (f, v), with the source f given by group. */
  Vector load(List<Field> source) {
    double[] basis = new double[3];
    return integrate(
        source,
        space.components(),
        (function, point) -> {
          Arrays.fill(basis, 0);
          element.addValue(function, 1, point, basis);
          return basis;
        });
  }

  /** The vector of (g, dv), with g given by group. It is orthogonal to the derivative's kernel. */
  Vector derivativeLoad(List<Field> g) {
    return integrate(
        g, space.derivativeComponents(), (function, point) -> element.derivative(function));
  }

  private interface TestFunction {
    double[] at(int function, double[] barycentric);
  }

  private Vector integrate(List<Field> fields, int components, TestFunction test) {
    double[] terms = new double[unknowns.halo().size()];
    double[][] points = Quadrature.points(mesh.dimension());
    int[] allCorners = IntStream.rangeClosed(0, mesh.dimension()).toArray();
    double[] x = new double[3];
    double[] value = new double[components];
    double[] padded = new double[3];
    mesh.communicator()
        .agree(
            () -> {
              for (int cell = 0; cell < mesh.cells(); cell++) {
                element.moveTo(cell);
                double weight = element.geometry().volume() / points.length;
                for (double[] point : points) {
                  element.geometry().locate(allCorners, point, x);
                  fields.get(mesh.group(cell)).evaluate(x, value);
                  System.arraycopy(value, 0, padded, 0, components);
                  for (int f = 0; f < element.size(); f++) {
                    terms[unknowns.of(cell, f)] += weight * Vectors.dot(padded, test.at(f, point));
                  }
                }
              }
            });
    return unknowns.halo().sum(terms);
  }
}
