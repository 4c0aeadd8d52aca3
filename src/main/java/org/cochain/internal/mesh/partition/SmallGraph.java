package org.cochain.internal.mesh.partition;

import java.util.Arrays;
import org.cochain.internal.linalg.sparse.Csr;
import org.cochain.internal.linalg.sparse.CsrBuilder;

/** A coarsest {@link Graph}, held whole by one rank. */
record SmallGraph(Csr edges, long[] weights, double[][] centres) {
  int size() {
    return weights.length;
  }

  long totalWeight() {
    return Arrays.stream(weights).sum();
  }

  /** The graph among some of the vertices, which are given ascending. */
  SmallGraph among(int[] vertices) {
    CsrBuilder kept =
        new CsrBuilder(vertices.length, (long) edges.entries() * vertices.length / size());
    for (int vertex : vertices) {
      for (int k = edges.start()[vertex]; k < edges.start()[vertex + 1]; k++) {
        int place = Arrays.binarySearch(vertices, edges.column()[k]);
        if (place >= 0) {
          kept.add(place, edges.value()[k]);
        }
      }
      kept.endRow();
    }
    return new SmallGraph(
        kept.build(),
        Arrays.stream(vertices).mapToLong(vertex -> weights[vertex]).toArray(),
        Arrays.stream(vertices).mapToObj(vertex -> centres[vertex]).toArray(double[][]::new));
  }
}
