package org.cochain.internal.comm;

/** What to tell a user when a rank runs out of memory. */
public final class OutOfMemory {
  private OutOfMemory() {}

  public static String advice(OutOfMemoryError error) {
    return "out of memory ("
        + error.getMessage()
        + ") with a heap of "
        + (Runtime.getRuntime().maxMemory() >> 20)
        + " MiB: spread the run over more nodes, or raise the heap with -Xmx in"
        + " COCHAIN_JAVA_OPTIONS";
  }
}
