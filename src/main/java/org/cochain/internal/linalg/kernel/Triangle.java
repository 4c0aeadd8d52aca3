package org.cochain.internal.linalg.kernel;

/**
 * The kernels of a strictly lower triangle L; W is a diagonal. A sweep uses L and L' in one pass:
 * one runs far enough ahead of the other that the rows between them are whole, and in the cache.
 */
final class Triangle {
  /** With fewer chunks between them, the second would wait for the results of the first. */
  private static final int LEAST_LEAD = 32;

  private final Chunks chunks;
  private final int[] rows;
  private final int count;
  private final int lead;

  Triangle(Chunks chunks) {
    this.chunks = chunks;
    rows = chunks.rows();
    count = chunks.count();
    lead = Math.min(count, Math.max(LEAST_LEAD, longestRow(chunks.start())));
  }

  private static int longestRow(int[] start) {
    int longest = 0;
    for (int row = 1; row < start.length; row++) {
      longest = Math.max(longest, start[row] - start[row - 1]);
    }
    return longest;
  }

  Chunks chunks() {
    return chunks;
  }

  /** y += (L + L') x. */
  void symmetricMultiplyAdd(double[] x, double[] y) {
    for (int from = 0; from < count; from = Strips.end(from, count)) {
      chunks.symmetricMultiplyAdd(from, Strips.end(from, count), x, y);
    }
  }

  /** x = (I + W L)^-1 x. */
  void substituteForward(double[] w, double[] x) {
    substituteForward(count, w, x);
  }

  private void substituteForward(int end, double[] w, double[] x) {
    for (int chunk = 0; chunk < end; chunk++) {
      int row = rows[chunk];
      x[row] -= w[row] * chunks.dot(chunk, x);
    }
  }

  /** y = (I + L'W)^-1 y. */
  void substituteBackward(double[] w, double[] y) {
    substituteBackward(count, w, y);
  }

  private void substituteBackward(int end, double[] w, double[] y) {
    for (int chunk = end - 1; chunk >= 0; chunk--) {
      int row = rows[chunk];
      chunks.addTo(chunk, -w[row] * y[row], y);
    }
  }

  /** x = (I + W L)^-1 x, and then y -= L'x. */
  void sweepForward(double[] w, double[] x, double[] y) {
    substituteForward(lead, w, x);
    for (int from = lead; from < count; from = Strips.end(from, count)) {
      overlapForward(from, Strips.end(from, count), w, x, y);
    }
    chunks.transposeMultiplyAdd(count - lead, count, -1, x, y);
  }

  private void overlapForward(int from, int to, double[] w, double[] x, double[] y) {
    for (int ahead = from; ahead < to; ahead++) {
      int behind = ahead - lead;
      int row = rows[ahead];
      x[row] -= w[row] * chunks.dot(ahead, x);
      chunks.addTo(behind, -x[rows[behind]], y);
    }
  }

  /** y -= L x, and then y = (I + L'W)^-1 y. */
  void sweepBackward(double[] w, double[] x, double[] y) {
    chunks.multiplyAdd(count - lead, count, -1, x, y);
    for (int to = count; to > lead; to -= Strips.LENGTH) {
      overlapBackward(Math.max(lead, to - Strips.LENGTH), to, w, x, y);
    }
    substituteBackward(lead, w, y);
  }

  private void overlapBackward(int from, int to, double[] w, double[] x, double[] y) {
    for (int behind = to - 1; behind >= from; behind--) {
      int ahead = behind - lead;
      int row = rows[behind];
      double product = chunks.dot(ahead, x);
      chunks.addTo(behind, -w[row] * y[row], y);
      y[rows[ahead]] -= product;
    }
  }
}
