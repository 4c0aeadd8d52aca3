package org.cochain.internal.precond.multilevel.edge;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The nodes of an edge space and the edges between them. Where the given gradient lacks a boundary
 * node, each edge that ends there has a node of its own (Shen and others, Algorithm 4.1).
 *
 * @param gradient with two entries in a row, or none
 * @param isAdded for each of this rank's nodes, whether it stands in for a missing one
 */
record NodeGraph(SparseMatrix gradient, boolean[] isAdded) {
  /** Collective. */
  static NodeGraph completing(SparseMatrix given) {
    Csr edges = given.local();
    int known = given.domain().localSize();
    long open = IntStream.range(0, edges.rows()).filter(edge -> edges.length(edge) == 1).count();
    Layout nodes = Layout.ofLocalSize(given.range().communicator(), known + open);
    boolean[] isAdded = new boolean[nodes.localSize()];
    Arrays.fill(isAdded, known, isAdded.length, true);
    if (nodes.isSame(given.domain())) {
      return new NodeGraph(given, isAdded);
    }
    double[] renumbered =
        given.columns().extend(Arrays.copyOf(Vector.of(nodes, i -> (double) i).values(), known));
    MatrixBuilder gradient = new MatrixBuilder(given.range(), nodes, 2L * edges.rows());
    long next = nodes.first() + known;
    for (int edge = 0; edge < edges.rows(); edge++) {
      long row = given.range().first() + edge;
      for (int k = edges.start()[edge]; k < edges.start()[edge + 1]; k++) {
        gradient.add(row, (long) renumbered[edges.column()[k]], edges.value()[k]);
        if (edges.length(edge) == 1) {
          gradient.add(row, next++, -edges.value()[k]);
        }
      }
    }
    return new NodeGraph(gradient.build(), isAdded);
  }

  Layout nodes() {
    return gradient.domain();
  }

  /** Collective. The matrix that has, for each edge, its weight between its two ends. */
  SparseMatrix links(IntToDoubleFunction weight) {
    Csr edges = gradient.local();
    MatrixBuilder links = new MatrixBuilder(nodes(), nodes(), edges.entries());
    for (int edge = 0; edge < edges.rows(); edge++) {
      double value = edges.length(edge) == 2 ? weight.applyAsDouble(edge) : 0;
      if (value > 0) {
        long first = gradient.columns().globalOf(edges.column()[edges.start()[edge]]);
        long second = gradient.columns().globalOf(edges.column()[edges.start()[edge] + 1]);
        links.add(first, second, value);
        links.add(second, first, value);
      }
    }
    return links.build();
  }

  /** Collective. Links the chosen nodes whose edges are coupled in a matrix, and each to itself. */
  SparseMatrix couplings(SparseMatrix a, IntPredicate isChosen) {
    double[] marks =
        gradient
            .columns()
            .extend(
                IntStream.range(0, isAdded.length)
                    .mapToDouble(node -> isChosen.test(node) ? 1 : 0)
                    .toArray());
    SparseMatrix ends = gradient.mapAndDropZeros((row, column, sign) -> marks[column]);
    return MatrixProducts.of(MatrixProducts.of(ends.transpose(), a), ends)
        .map((row, column, value) -> 1);
  }
}
