package org.cochain.internal.linalg.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.index.Halo;

/** The connected components of a distributed graph. */
public final class Components {
  private Components() {}

  /**
   * Collective. For each local row of a matrix with a symmetric pattern, the lowest row that it is
   * connected to. It takes a round of messages for each rank boundary on the way there.
   */
  public static long[] of(SparseMatrix graph) {
    Halo halo = graph.columns();
    int[] root = localRoots(graph.local(), halo.size());
    double[] label = new double[halo.size()];
    Arrays.setAll(label, i -> (double) halo.globalOf(i));
    boolean hasChanged = true;
    while (hasChanged) {
      double[] before = Arrays.copyOf(label, graph.local().rows());
      halo.update(label);
      for (int i = 0; i < label.length; i++) {
        label[root[i]] = Math.min(label[root[i]], label[i]);
      }
      Arrays.setAll(label, i -> label[root[i]]);
      hasChanged =
          halo.layout()
              .communicator()
              .any(!Arrays.equals(before, 0, before.length, label, 0, before.length));
    }
    return IntStream.range(0, graph.local().rows()).mapToLong(i -> (long) label[i]).toArray();
  }

  private static int[] localRoots(Csr graph, int size) {
    int[] parent = IntStream.range(0, size).toArray();
    for (int row = 0; row < graph.rows(); row++) {
      for (int k = graph.start()[row]; k < graph.start()[row + 1]; k++) {
        int first = find(parent, row);
        int second = find(parent, graph.column()[k]);
        parent[Math.max(first, second)] = Math.min(first, second);
      }
    }
    return IntStream.range(0, size).map(i -> find(parent, i)).toArray();
  }

  private static int find(int[] parent, int start) {
    int i = start;
    while (parent[i] != i) {
      parent[i] = parent[parent[i]];
      i = parent[i];
    }
    return i;
  }
}
