package org.cochain.internal.precond.amg;

import java.util.Arrays;
import org.cochain.internal.linalg.Layout;
import org.cochain.internal.linalg.MatrixBuilder;
import org.cochain.internal.linalg.SparseMatrix;

/** The points of one level that make up the next, numbered in their order. */
final class CoarsePoints {
  private final Layout fine;
  private final Layout coarse;
  private final int[] points;

  /** Collective. Takes this rank's coarse points as ascending local numbers. */
  CoarsePoints(Layout fine, int[] points) {
    this.fine = fine;
    this.points = points;
    coarse = Layout.ofLocalSize(fine.communicator(), points.length);
  }

  /** Each coarse point on the rank that has it on the fine level. */
  Layout layout() {
    return coarse;
  }

  /** Collective. Those of these points that a coarsening of them keeps. */
  CoarsePoints narrowedTo(CoarsePoints kept) {
    return new CoarsePoints(fine, Arrays.stream(kept.points).map(i -> points[i]).toArray());
  }

  /** Collective. The matrix that copies coarse values, distributed as given, to their points. */
  SparseMatrix injection(Layout distribution) {
    MatrixBuilder matrix = new MatrixBuilder(fine, distribution, points.length);
    for (int i = 0; i < points.length; i++) {
      matrix.add(fine.first() + points[i], coarse.first() + i, 1);
    }
    return matrix.build();
  }
}
