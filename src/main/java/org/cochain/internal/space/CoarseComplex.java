package org.cochain.internal.space;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.cochain.internal.index.IndexHash;
import org.cochain.internal.index.IndexScatter;
import org.cochain.internal.index.KeyNumbering;
import org.cochain.internal.index.Keys;
import org.cochain.internal.index.Layout;
import org.cochain.internal.linalg.Vector;
import org.cochain.internal.linalg.sparse.MatrixBuilder;
import org.cochain.internal.linalg.sparse.MatrixProducts;
import org.cochain.internal.linalg.sparse.SparseMatrix;

/**
 * The derivatives of a coarse complex, from the fine ones and the prolongation of the last space
 * alone. A coarse unknown is the signed sum of those on its pieces, which are the rows of P that
 * have no other column. Its boundary is the sum of theirs; and fine sides that bound the same
 * coarse entities are the pieces of one coarse side. All is collective.
 *
 * @param sums for each degree from 1, the map that sums fine unknowns to coarse ones
 */
public record CoarseComplex(List<SparseMatrix> derivatives, List<SparseMatrix> sums) {
  /** Files may hold thirds with seven digits. */
  private static final double TOLERANCE = 1e-5;

  static CoarseComplex of(List<SparseMatrix> fine, SparseMatrix prolongation, String name) {
    List<SparseMatrix> derivatives = new ArrayList<>();
    List<SparseMatrix> sums = new ArrayList<>();
    if (!fine.isEmpty()) {
      SparseMatrix sum = sumOfPieces(prolongation, name);
      for (int k = fine.size() - 1; k >= 0; k--) {
        sums.add(0, sum);
        SparseMatrix boundary =
            MatrixProducts.of(sum, fine.get(k)).mapAndDropZeros((row, column, value) -> value);
        SparseMatrix sides = sidesOf(boundary);
        derivatives.add(
            0, MatrixProducts.of(boundary, sides).map((row, column, value) -> Math.signum(value)));
        sum = sides.transpose();
      }
    }
    return new CoarseComplex(derivatives, sums);
  }

  /** The coarse entities' vectors and area normals, from the fine ones. */
  List<List<Vector>> restrict(List<List<Vector>> measures) {
    return IntStream.range(0, Math.min(sums.size(), measures.size()))
        .mapToObj(k -> measures.get(k).stream().map(sums.get(k)::times).toList())
        .toList();
  }

  /** The map that sums the fine unknowns on the pieces of each coarse one. */
  public static SparseMatrix sumOfPieces(SparseMatrix p, String name) {
    SparseMatrix pieces =
        p.mapAndDropZeros((row, column, value) -> p.local().length(row) == 1 ? value : 0)
            .transpose();
    p.range()
        .communicator()
        .agree(
            () -> {
              for (int column = 0; column < pieces.local().rows(); column++) {
                double share = pieces.local().absoluteSum(column);
                if (!(Math.abs(share - 1) <= TOLERANCE)) {
                  throw new BadInputException(
                      "%s, column %d from 1: the rows that have no other column add up to %s and"
                          + " not 1, so this is no prolongation between lowest-order edge or face"
                          + " spaces with all their boundary unknowns",
                      name, pieces.range().first() + column + 1, share);
                }
              }
            });
    return pieces.map((row, column, value) -> Math.signum(value));
  }

  /**
   * A column for each set of the boundary's columns that are equal up to sign, with those signs.
   */
  private static SparseMatrix sidesOf(SparseMatrix boundary) {
    Layout fine = boundary.domain();
    SparseMatrix columns = boundary.transpose();
    // Whole numbers, so that the sums are exact. Two hashes make a chance match unthinkable.
    double[] hash = hash(columns, 1);
    double[] second = hash(columns, 2);
    int[] used =
        IntStream.range(0, hash.length).filter(side -> columns.local().length(side) > 0).toArray();
    Keys keys = new Keys();
    for (int side : used) {
      keys.add((long) Math.abs(hash[side]), (long) Math.abs(second[side]));
    }
    IndexScatter alike = KeyNumbering.of(fine.communicator(), keys);
    // Numbered by their first pieces, which keeps them near those.
    long[] first = alike.combine(i -> fine.first() + used[i], Reduction.MIN);
    long[] number = new long[used.length];
    int leaders = 0;
    for (int i = 0; i < used.length; i++) {
      number[i] = first[i] == fine.first() + used[i] ? leaders++ : -1;
    }
    Layout coarse = Layout.ofLocalSize(fine.communicator(), leaders);
    long[] global =
        alike.combine(i -> number[i] < 0 ? -1 : coarse.first() + number[i], Reduction.MAX);
    MatrixBuilder sides = new MatrixBuilder(fine, coarse, used.length);
    for (int i = 0; i < used.length; i++) {
      sides.add(fine.first() + used[i], global[i], Math.signum(hash[used[i]]));
    }
    return sides.build();
  }

  private static double[] hash(SparseMatrix matrix, long seed) {
    return matrix
        .times(Vector.of(matrix.domain(), i -> Math.rint(0x1p44 * IndexHash.uniform(seed, i))))
        .values();
  }
}
