package org.cochain.internal.linalg.kernel;

/**
 * Kernels are called on strips of their loops. The JIT compiler then translates each once; a loop
 * that it finds running, it translates up to three times.
 */
final class Strips {
  static final int LENGTH = 512;

  private Strips() {}

  static int end(int from, int count) {
    return from + Math.min(LENGTH, count - from);
  }
}
