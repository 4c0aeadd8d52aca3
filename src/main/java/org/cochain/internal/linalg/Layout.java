package org.cochain.internal.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Reduction;

/** Divides the indices from 0 into one contiguous range for each rank. Ranges may be empty. */
public final class Layout {
  /** The longest array that every JVM allocates. */
  public static final int MAX_LOCAL_SIZE = Integer.MAX_VALUE - 8;

  private final Communicator communicator;
  private final long[] offsets;
  private final long first;
  private final int localSize;
  private final double[] scalar = new double[1];

  private Layout(Communicator communicator, long[] offsets) {
    for (int rank = 0; rank < communicator.size(); rank++) {
      if (offsets[rank + 1] - offsets[rank] > MAX_LOCAL_SIZE) {
        throw new BadInputException(
            "rank %d would hold %d rows, and the limit is %d: use more ranks",
            rank, offsets[rank + 1] - offsets[rank], MAX_LOCAL_SIZE);
      }
    }
    this.communicator = communicator;
    this.offsets = offsets;
    first = offsets[communicator.rank()];
    localSize = (int) (offsets[communicator.rank() + 1] - first);
  }

  /** Collective. Each rank gets as many indices as it asks for. */
  public static Layout ofLocalSize(Communicator communicator, long localSize) {
    long[] sizes = communicator.allGather(localSize);
    long[] offsets = new long[sizes.length + 1];
    for (int rank = 0; rank < sizes.length; rank++) {
      offsets[rank + 1] = offsets[rank] + sizes[rank];
    }
    return new Layout(communicator, offsets);
  }

  /** Ranges whose sizes differ by at most one. */
  public static Layout even(Communicator communicator, long globalSize) {
    long[] offsets = new long[communicator.size() + 1];
    Arrays.setAll(offsets, rank -> shareStart(globalSize, rank, communicator.size()));
    return new Layout(communicator, offsets);
  }

  /** Where share {@code index} begins when {@code total} is divided evenly; free of overflow. */
  public static long shareStart(long total, int index, int shares) {
    return total / shares * index + total % shares * index / shares;
  }

  /** The layout in which index i of this one becomes the indices from {@code factor * i} on. */
  public Layout times(int factor) {
    return new Layout(
        communicator, Arrays.stream(offsets).map(offset -> offset * factor).toArray());
  }

  /** The same indices on fewer ranks: each takes over its successors' until it has enough. */
  public Layout gathered(int enoughPerRank) {
    long[] merged = offsets.clone();
    for (int leader = 0, next = 1; leader < communicator.size(); leader = next++) {
      boolean isIdle = offsets[next] == offsets[leader];
      while (!isIdle
          && next < communicator.size()
          && offsets[next] - offsets[leader] < enoughPerRank) {
        next++;
      }
      Arrays.fill(merged, leader + 1, next, offsets[next]);
    }
    return new Layout(communicator, merged);
  }

  public Communicator communicator() {
    return communicator;
  }

  public long globalSize() {
    return offsets[offsets.length - 1];
  }

  public int localSize() {
    return localSize;
  }

  /** The global index of this rank's first entry. */
  public long first() {
    return first;
  }

  public long firstOf(int rank) {
    return offsets[rank];
  }

  public boolean owns(long index) {
    return index >= first && index < first + localSize;
  }

  public int owner(long index) {
    Objects.checkIndex(index, globalSize());
    int low = 0;
    int high = offsets.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (offsets[middle] <= index) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The number of ranks that own at least one index. */
  public int activeRanks() {
    return (int)
        IntStream.range(0, communicator.size())
            .filter(rank -> offsets[rank + 1] > offsets[rank])
            .count();
  }

  public boolean isSame(Layout other) {
    return Arrays.equals(offsets, other.offsets);
  }

  /** Guards against mixing objects that are distributed differently. */
  public void requireSame(Layout other) {
    if (!isSame(other)) {
      throw new IllegalArgumentException(
          "layouts differ: " + Arrays.toString(offsets) + " and " + Arrays.toString(other.offsets));
    }
  }

  /** Collective. Sums over the ranks without allocating. */
  double sum(double local) {
    scalar[0] = local;
    communicator.allReduce(scalar, Reduction.SUM);
    return scalar[0];
  }
}
