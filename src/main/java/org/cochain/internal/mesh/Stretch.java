package org.cochain.internal.mesh;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;

/**
 * How stretched a mesh's cells are. A cell's aspect is its longest edge at one corner over the
 * least height of the box that the edges there span.
 *
 * @param share that of the cells whose aspect is {@link #TROUBLESOME} or more
 * @param largest the largest aspect
 */
public record Stretch(double share, double largest) {
  /**
   * From an aspect of about 10, point smoothers need twice the iterations. The limit is a little
   * lower, so that rounding does not hide an aspect of exactly 10.
   */
  private static final double TROUBLESOME = 9.99;

  /** Mesh generators leave a few slivers, which do little harm. */
  private static final double TOLERATED_SHARE = 0.02;

  private static final int SAMPLE = 20_000;

  /** Collective. Looks at an even sample of a large mesh. */
  public static Stretch of(MeshPiece piece) {
    Communicator communicator = piece.communicator();
    // Odd and no multiple of 3, so that it meets each of the cells that a box or a parent is cut
    // into.
    long stride = communicator.sum(piece.cells().size()) / SAMPLE / 6 * 6 + 1;
    double[] aspects =
        LongStream.iterate(0, cell -> cell < piece.cells().size(), cell -> cell + stride)
            .mapToDouble(cell -> aspect(piece, (int) cell))
            .toArray();
    return new Stretch(
        (double)
                communicator.sum(
                    DoubleStream.of(aspects).filter(aspect -> aspect >= TROUBLESOME).count())
            / (double) communicator.sum(aspects.length),
        communicator.allReduce(DoubleStream.of(aspects).max().orElse(0), Reduction.MAX));
  }

  private static double aspect(MeshPiece piece, int cell) {
    Shape shape = piece.cells().shape(cell);
    double[][] edges = {new double[3], new double[3], {0, 0, 1}};
    int found = 0;
    double longest = 0;
    for (int[] edge : shape.entities(1)) {
      if ((edge[0] == 0 || edge[1] == 0) && found < shape.dimension()) {
        piece.vector(cell, edge[0], edge[1], edges[found]);
        longest = Math.max(longest, Vectors.norm(edges[found++]));
      }
    }
    double widest = 0;
    double[] side = new double[3];
    for (int opposite = 0; opposite < found; opposite++) {
      Vectors.cross(edges[(opposite + 1) % 3], edges[(opposite + 2) % 3], side);
      widest = Math.max(widest, Vectors.norm(side));
    }
    return Math.min(Double.MAX_VALUE, longest * widest / Math.abs(Vectors.determinant(edges)));
  }

  public boolean isTroublesome() {
    return share > TOLERATED_SHARE;
  }

  public Optional<String> warning() {
    return isTroublesome()
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "%.0f%% of the cells have an aspect of 10 or more, up to %.3g; stretched cells can"
                    + " multiply the iterations, above all in curl and div",
                100 * share,
                largest))
        : Optional.empty();
  }
}
