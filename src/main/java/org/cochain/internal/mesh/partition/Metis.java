package org.cochain.internal.mesh.partition;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.linalg.sparse.Csr;

/** METIS 5 with 32-bit indices, as Debian builds it, loaded when it is first asked for. */
final class Metis {
  private static final String LIBRARY_VARIABLE = "COCHAIN_METIS_LIBRARY";
  private static final int OK = 1;

  /** Room for METIS's 40 options whatever the width of its indices. */
  private static final int OPTION_INTS = 80;

  private static final int OPTIONS = 40;

  /** The weights are scaled to sum to no more than this, which is well within an index. */
  private static final long MOST_WEIGHT = 1 << 29;

  private Metis() {}

  /** The library; fails with what to install if there is none that fits. */
  static NativeLibrary load() {
    String name =
        System.getenv()
            .getOrDefault(LIBRARY_VARIABLE, Platform.isLinux() ? "libmetis.so.5" : "metis");
    int[] options = new int[OPTION_INTS];
    try {
      NativeLibrary library = NativeLibrary.getInstance(name);
      library.getFunction("METIS_SetDefaultOptions").invokeInt(new Object[] {options});
      if (options[OPTIONS] != 0) {
        throw new BadInputException(
            "%s has 64-bit indices, but a METIS with 32-bit ones is needed", name);
      }
      return library;
    } catch (UnsatisfiedLinkError e) {
      throw new BadInputException(
          "cannot load METIS from %s: install it (Debian: libmetis5), set %s to the path of its"
              + " library, or use the built-in partitioner",
          name, LIBRARY_VARIABLE);
    }
  }

  /** Synchronised, since METIS keeps its random state in globals. */
  static synchronized int[] partition(SmallGraph graph, int parts) {
    if (graph.size() <= parts) {
      return IntStream.range(0, graph.size()).toArray();
    }
    Csr edges = graph.edges();
    long divisor = graph.totalWeight() / MOST_WEIGHT + 1;
    int[] part = new int[graph.size()];
    Object[] arguments = {
      new int[] {graph.size()},
      new int[] {1},
      edges.start(),
      Arrays.copyOf(edges.column(), edges.entries() + 1),
      Arrays.stream(graph.weights())
          .mapToInt(weight -> (int) ((weight + divisor - 1) / divisor))
          .toArray(),
      null,
      Arrays.stream(Arrays.copyOf(edges.value(), edges.entries() + 1))
          .mapToInt(weight -> (int) weight)
          .toArray(),
      new int[] {parts},
      null,
      null,
      null,
      new int[1],
      part
    };
    // The k-way method leaves parts empty when each has only a few vertices.
    String method = graph.size() < 20L * parts ? "METIS_PartGraphRecursive" : "METIS_PartGraphKway";
    int status = load().getFunction(method).invokeInt(arguments);
    if (status != OK) {
      throw new BadInputException("%s failed with status %d", method, status);
    }
    return part;
  }
}
