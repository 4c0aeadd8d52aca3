package org.cochain.internal.studies;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.fem.DiscreteField;
import org.cochain.internal.fem.Field;
import org.cochain.internal.fem.FiniteElementSpace;
import org.cochain.internal.fem.element.Element;
import org.cochain.internal.fem.element.ReferenceElement;
import org.cochain.internal.linalg.Csr;
import org.cochain.internal.linalg.MatrixProducts;
import org.cochain.internal.linalg.SparseMatrix;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.mesh.DistributedMesh;
import org.cochain.internal.mesh.Entities;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/**
 * Measures how far the spaces on a solid mesh are from the identities of a conforming complex. All
 * is collective, and meant for small meshes.
 */
public record ComplexIdentities(DistributedMesh mesh) {
  /** A pivot below this is zero; an incidence matrix keeps its entries near 1. */
  private static final double PIVOT = 1e-9;

  private FiniteElementSpace space(int degree) {
    return new FiniteElementSpace(mesh, degree, false);
  }

  /** The largest error in "unknown i of basis function j is 1 if i = j, and otherwise 0". */
  public double duality(int degree) {
    Element functionals = space(degree).element();
    Element basis = space(degree).element();
    double largest = 0;
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      functionals.moveTo(cell);
      basis.moveTo(cell);
      for (int i = 0; i < basis.size(); i++) {
        for (int j = 0; j < basis.size(); j++) {
          int function = j;
          double unknown =
              functionals.interpolate(
                  i,
                  x -> {
                    basis.at(functionals.point());
                    return basis.value(function);
                  });
          largest = Math.max(largest, Math.abs(unknown - (i == j ? 1 : 0)));
        }
      }
    }
    return mesh.communicator().allReduce(largest, Reduction.MAX);
  }

  /** The largest entry of C G for degree 0, and of D C for degree 1. */
  public double secondDerivative(int degree) {
    Csr product = MatrixProducts.of(mesh.incidence(degree + 2), mesh.incidence(degree + 1)).local();
    return largest(Arrays.copyOf(product.value(), product.entries()));
  }

  /** The largest difference between the derivative of an interpolant and that of the derivative. */
  public double commutator(int degree, KnownFields fields) {
    Vector difference =
        mesh.incidence(degree + 1)
            .times(space(degree).interpolate(Field.of(fields.values().get(degree))));
    difference.add(-1, space(degree + 1).interpolate(Field.of(fields.derivatives().get(degree))));
    return largest(difference.values());
  }

  /**
   * The largest jump across a face in the value, the tangential part or the normal part of a random
   * function, relative to the largest such trace. Both cells look at the same uneven point.
   */
  public double jump(int degree) {
    DiscreteField field =
        new DiscreteField(space(degree), Vector.random(mesh.entities(degree).layout(), 1));
    Entities faces = mesh.entities(2);
    double[][] jumps = new double[3][faces.halo().size()];
    double size = 0;
    for (int cell = 0; cell < mesh.cells().size(); cell++) {
      for (int side = 0; side < mesh.cells().shape(cell).sides().length; side++) {
        double[] trace = trace(field, cell, side);
        size = Math.max(size, Vectors.norm(trace));
        for (int axis = 0; axis < 3 && !mesh.isOuter(cell, side); axis++) {
          jumps[axis][faces.of(cell, side)] += trace[axis];
        }
      }
    }
    double[] summed =
        Stream.of(jumps)
            .flatMapToDouble(axis -> Arrays.stream(faces.halo().sum(axis).values()))
            .toArray();
    return largest(summed) / mesh.communicator().allReduce(size, Reduction.MAX);
  }

  /** u n, u x n or u . n, with the outward normal n. */
  private double[] trace(DiscreteField field, int cell, int side) {
    Shape shape = mesh.cells().shape(cell);
    int[] corners = shape.sides()[side];
    double[] weights = facePoint(cell, corners);
    double[] point = new double[3];
    for (int i = 0; i < corners.length; i++) {
      Vectors.addScaled(weights[i], shape.point(corners[i]), point);
    }
    int degree = field.space().degree();
    Element element = field.moveTo(cell);
    element.at(ReferenceElement.of(shape, degree).sample(point, 0));
    double[] normal = element.outwardNormal(side);
    double[] value = field.value();
    double[] trace = new double[3];
    switch (degree) {
      case 0 -> Vectors.addScaled(value[0], normal, trace);
      case 1 -> Vectors.cross(value, normal, trace);
      default -> trace[0] = Vectors.dot(value, normal);
    }
    return trace;
  }

  /** Weights that the labels alone decide; bilinear ones on a quadrilateral. */
  private double[] facePoint(int cell, int[] corners) {
    int n = corners.length;
    int lowest =
        IntStream.range(0, n)
            .reduce(
                (a, b) ->
                    mesh.piece().label(cell, corners[b]) < mesh.piece().label(cell, corners[a])
                        ? b
                        : a)
            .orElseThrow();
    int step =
        mesh.piece().label(cell, corners[(lowest + 1) % n])
                < mesh.piece().label(cell, corners[(lowest + n - 1) % n])
            ? 1
            : n - 1;
    double[] around =
        n == 3
            ? new double[] {0.5, 0.3, 0.2}
            : new double[] {0.7 * 0.8, 0.3 * 0.8, 0.3 * 0.2, 0.7 * 0.2};
    double[] weights = new double[n];
    for (int i = 0; i < n; i++) {
      weights[(lowest + i * step) % n] = around[i];
    }
    return weights;
  }

  /** The rank of G, C or D, by dense elimination on every rank. */
  public long rank(int degree) {
    SparseMatrix matrix = mesh.incidence(degree + 1);
    double[][] columns =
        new double[Math.toIntExact(matrix.domain().globalSize())]
            [Math.toIntExact(matrix.range().globalSize())];
    Csr rows = matrix.local();
    for (int row = 0; row < rows.rows(); row++) {
      for (int k = rows.start()[row]; k < rows.start()[row + 1]; k++) {
        columns[(int) matrix.columns().globalOf(rows.column()[k])][
                (int) matrix.range().first() + row] =
            rows.value()[k];
      }
    }
    List<double[]> independent = new ArrayList<>();
    for (double[] column : columns) {
      mesh.communicator().allReduce(column, Reduction.SUM);
      for (double[] earlier : independent) {
        double share = dot(column, earlier) / dot(earlier, earlier);
        Arrays.setAll(column, i -> column[i] - share * earlier[i]);
      }
      if (dot(column, column) > PIVOT) {
        independent.add(column);
      }
    }
    return independent.size();
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  private double largest(double[] values) {
    return mesh.communicator()
        .allReduce(Arrays.stream(values).map(Math::abs).max().orElse(0), Reduction.MAX);
  }
}
