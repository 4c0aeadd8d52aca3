package org.cochain.internal.fem.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cochain.internal.linalg.dense.DenseRows;
import org.cochain.internal.mesh.Shape;
import org.cochain.internal.mesh.Vectors;

/** Signed simplices in a reference cell. Integrating a form over them gives one of its unknowns. */
record Chain(List<Chain.Simplex> simplices) {
  /** Exact for a quadratic field on a warped face, and for its divergence in a warped cell. */
  private static final int DEGREE = 7;

  record Simplex(double sign, double[][] corners) {}

  /** A term of the integral: the form's value at a point, dotted with the measure. */
  record Probe(double[] point, double[] measure) {}

  static Chain of(Shape shape, int degree, int slot) {
    boolean isDifference = slot == shape.entities(degree).length;
    int[][] parts =
        degree == shape.dimension() || isDifference
            ? shape.simplices()
            : Shape.simplicesOf(shape.entities(degree)[slot]);
    Chain chain =
        new Chain(
            IntStream.range(0, parts.length)
                .mapToObj(
                    i -> new Simplex(isDifference && i == 1 ? -1 : 1, points(shape, parts[i])))
                .toList());
    // A pyramid's inner flux is the difference between the fluxes out of its halves.
    return isDifference && degree == 2 ? chain.boundary() : chain;
  }

  static double[][] points(Shape shape, int[] corners) {
    return Arrays.stream(corners).mapToObj(shape::point).toArray(double[][]::new);
  }

  private Chain boundary() {
    List<Simplex> sides = new ArrayList<>();
    for (Simplex solid : simplices) {
      for (int[] side : Shape.TETRAHEDRON.sides()) {
        sides.add(
            new Simplex(
                solid.sign,
                Arrays.stream(side)
                    .mapToObj(corner -> solid.corners[corner])
                    .toArray(double[][]::new)));
      }
    }
    return new Chain(sides);
  }

  /** The image under an affine map. */
  Chain map(UnaryOperator<double[]> map) {
    return new Chain(
        simplices.stream()
            .map(
                simplex ->
                    new Simplex(
                        simplex.sign, Stream.of(simplex.corners).map(map).toArray(double[][]::new)))
            .toList());
  }

  /** Probes for any smooth form. */
  List<Probe> probes(int dimension) {
    return probes(dimension, DEGREE);
  }

  /** Probes that are exact up to a polynomial degree. */
  List<Probe> probes(int dimension, int exactness) {
    List<Probe> probes = new ArrayList<>();
    for (Simplex simplex : simplices) {
      for (Quadrature.Point point : Quadrature.onSimplex(simplex.corners.length - 1, exactness)) {
        double[] measure = measure(simplex.corners, dimension);
        Vectors.scale(simplex.sign * point.weight(), measure);
        probes.add(new Probe(DenseRows.combination(point.at(), simplex.corners), measure));
      }
    }
    return probes;
  }

  /** One for a point, an edge's vector, a face's area times its normal, or a cell's signed size. */
  private static double[] measure(double[][] corners, int dimension) {
    int degree = corners.length - 1;
    double[][] edges = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int i = 0; i < degree; i++) {
      edges[i] = Vectors.minus(corners[i + 1], corners[0]);
    }
    if (degree == dimension) {
      return new double[] {Vectors.determinant(edges) / (dimension == 2 ? 2 : 6), 0, 0};
    }
    if (degree == 2) {
      Vectors.cross(edges[0], edges[1], edges[2]);
      Vectors.scale(0.5, edges[2]);
      return edges[2];
    }
    return edges[0];
  }
}
