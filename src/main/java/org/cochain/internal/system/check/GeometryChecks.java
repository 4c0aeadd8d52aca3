package org.cochain.internal.system.check;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.Indices;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;
import org.cochain.internal.precond.auxiliary.Measures;

/** The tests of the coordinates or edge vectors against G and C. */
final class GeometryChecks {
  /** With fewer vertices, even true neighbours may be as far apart as any two. */
  private static final int LEAST_TELLING = 60;

  /**
   * The mean squared edge over that of random pairs. A cube of 4^3 vertices has a quarter, and a
   * wrong order about 1.
   */
  private static final double SCRAMBLED = 0.5;

  /** Files may hold six digits. */
  private static final double CLOSURE_TOLERANCE = 1e-3;

  private GeometryChecks() {}

  static void run(NamedMatrix g, List<Vector> geometry, String name) {
    List<Vector> tangents = Measures.tangents(g.matrix(), geometry);
    double[] length = lengths(tangents);
    boolean isOnVertices = Measures.isOnVertices(g.matrix(), geometry);
    g.reject(
        row -> length[row] == 0 && g.rows().length(row) == 2,
        row ->
            isOnVertices
                ? "both ends of this edge have the same coordinates in " + name
                : "this edge's vector in " + name + " is zero");
    long edges =
        g.communicator()
            .sum(length.length - Indices.where(length.length, row -> length[row] == 0).length);
    if (!isOnVertices
        || g.matrix().domain().globalSize() < LEAST_TELLING
        || edges < LEAST_TELLING) {
      return;
    }
    if (IntStream.range(0, geometry.size())
        .allMatch(
            axis ->
                tangents.get(axis).dot(tangents.get(axis)) / (double) edges
                    > SCRAMBLED * 2 * variance(geometry.get(axis)))) {
      double longest =
          g.communicator().allReduce(Arrays.stream(length).max().orElse(0), Reduction.MAX);
      g.reject(
          row -> length[row] == longest,
          row ->
              "this edge spans the domain, as most do, so "
                  + name
                  + " does not fit: it must list the vertices in the order of the columns, one axis"
                  + " after another. For a periodic mesh give the edges' vectors");
    }
  }

  /** The sides of a whole face sum to zero. */
  static void requireClosedFaces(
      NamedMatrix c, SparseMatrix gradient, List<Vector> tangents, String name) {
    Csr ends = MatrixProducts.of(c.matrix(), gradient).local();
    double[] gap = lengths(tangents.stream().map(c.matrix()::times).toList());
    SparseMatrix sides = c.matrix().map((row, column, sign) -> 1);
    double[] perimeter = sides.times(Vector.wrap(gradient.range(), lengths(tangents))).values();
    double[] corners =
        sides
            .times(
                Vector.wrap(
                    gradient.range(),
                    IntStream.range(0, gradient.local().rows())
                        .mapToDouble(gradient.local()::length)
                        .toArray()))
            .values();
    c.reject(
        row ->
            ends.absoluteSum(row) == 0
                && corners[row] == 2 * c.rows().length(row)
                && gap[row] > CLOSURE_TOLERANCE * perimeter[row],
        row ->
            "this face's edge vectors in "
                + name
                + " do not sum to zero; each must point from the -1 to the +1 of its row in the"
                + " gradient");
  }

  /** In the 1-norm. */
  private static double[] lengths(List<Vector> axes) {
    double[] length = new double[axes.get(0).values().length];
    for (Vector axis : axes) {
      double[] extent = axis.values();
      Arrays.setAll(length, row -> length[row] + Math.abs(extent[row]));
    }
    return length;
  }

  private static double variance(Vector x) {
    double count = (double) x.layout().globalSize();
    Vector ones = Vector.of(x.layout(), i -> 1);
    Vector centred = x.copy();
    centred.add(-x.dot(ones) / count, ones);
    return centred.dot(centred) / count;
  }
}
