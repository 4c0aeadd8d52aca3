package org.cochain.internal.linalg.sparse;

import java.util.Arrays;
import java.util.stream.Stream;
import org.cochain.internal.index.Halo;
import org.cochain.internal.index.Numbering;
import org.cochain.internal.index.Occurrences;

/**
 * A square matrix that is the sum of small dense blocks, each on a list of a halo's local numbers.
 */
public final class BlockSum {
  private final Halo halo;
  private final int stride;
  private final int[] members;
  private final Csr terms;

  /** For the row at hand, the position of each column's entry. */
  private final int[] position;

  /** Each block has so many places among the members, and -1 in the last ones if it is smaller. */
  public BlockSum(Halo halo, int stride, int[] members) {
    this.halo = halo;
    this.stride = stride;
    this.members = members;
    position = new int[halo.size()];
    Occurrences uses = Occurrences.of(members, halo.size());
    RowAccumulator neighbours = new RowAccumulator(halo.size());
    terms =
        CsrBuilder.ofRows(
            halo.size(),
            (row, out) -> {
              for (int use = uses.start()[row]; use < uses.start()[row + 1]; use++) {
                int first = uses.positions()[use] / stride * stride;
                for (int k = first; k < first + stride && members[k] >= 0; k++) {
                  neighbours.add(members[k], 0);
                }
              }
              neighbours.drainEntriesInto(out);
            });
  }

  /** Takes each block's members. */
  public static BlockSum ofLists(Halo halo, int[][] lists) {
    int stride = Stream.of(lists).mapToInt(list -> list.length).reduce(1, Math::max);
    int[] members = new int[Math.multiplyExact(stride, lists.length)];
    Arrays.setAll(
        members,
        at -> at % stride < lists[at / stride].length ? lists[at / stride][at % stride] : -1);
    return new BlockSum(halo, stride, members);
  }

  /** Adds a block's entries, of which a symmetric one has only the lower triangle. */
  public void add(int block, double[][] entries, boolean isSymmetric) {
    int first = block * stride;
    int size = stride;
    while (size > 0 && members[first + size - 1] < 0) {
      size--;
    }
    for (int i = 0; i < size; i++) {
      int row = members[first + i];
      for (int k = terms.start()[row]; k < terms.start()[row + 1]; k++) {
        position[terms.column()[k]] = k;
      }
      for (int j = 0; j < size; j++) {
        terms.value()[position[members[first + j]]] +=
            isSymmetric && j > i ? entries[j][i] : entries[i][j];
      }
    }
  }

  /** Collective. Sums the blocks of all ranks. */
  public SparseMatrix build() {
    Numbering numbering = Numbering.extending(halo);
    return SparseMatrix.sum(numbering, numbering, terms);
  }
}
