package org.cochain.internal.linalg;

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
    for (int chunk = 0; chunk < count; chunk++) {
      int row = rows[chunk];
      double own = x[row];
      y[row] += chunks.dot(chunk, x);
      chunks.addTo(chunk, own, y);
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
    overlapForward(w, x, y);
    chunks.transposeMultiplyAdd(count - lead, count, -1, x, y);
  }

  private void overlapForward(double[] w, double[] x, double[] y) {
    for (int ahead = lead, behind = 0; ahead < count; ahead++, behind++) {
      int row = rows[ahead];
      x[row] -= w[row] * chunks.dot(ahead, x);
      chunks.addTo(behind, -x[rows[behind]], y);
    }
  }

  /** y -= L x, and then y = (I + L'W)^-1 y. */
  void sweepBackward(double[] w, double[] x, double[] y) {
    chunks.multiplyAdd(count - lead, count, -1, x, y);
    overlapBackward(w, x, y);
    substituteBackward(lead, w, y);
  }

  private void overlapBackward(double[] w, double[] x, double[] y) {
    for (int behind = count - 1, ahead = behind - lead; ahead >= 0; ahead--, behind--) {
      y[rows[ahead]] -= chunks.dot(ahead, x);
      int row = rows[behind];
      chunks.addTo(behind, -w[row] * y[row], y);
    }
  }
}
