package org.cochain.internal.index;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Divides the indices from 0 into one contiguous range for each rank. Ranges may be empty. In a
 * large job a rank knows only its own, so that its memory does not grow with the number of ranks.
 */
public final class Layout {
  /** The longest array that every JVM allocates. */
  public static final int MAX_LOCAL_SIZE = Integer.MAX_VALUE - 8;

  /** Up to so many ranks, all hold all ranges: that takes little room, and saves asking. */
  private static final int MOST_RANKS_IN_TABLE = 64;

  private final Communicator communicator;
  private final long first;
  private final int localSize;
  private final Totals totals;
  private final @Nullable Owners table;
  private final double[] scalar = new double[1];
  private @Nullable AssumedPartition directory;

  /**
   * Sums over the ranks.
   *
   * @param fingerprint a hash of all ranges, by which ranks compare layouts alike without messages
   */
  private record Totals(long size, int activeRanks, long fingerprint) {}

  private Layout(
      Communicator communicator,
      long first,
      long localSize,
      Totals totals,
      @Nullable Owners table) {
    this.communicator = communicator;
    this.first = first;
    this.localSize = (int) localSize;
    this.totals = totals;
    this.table = table;
  }

  /** Collective. Each rank gets as many indices as it asks for. */
  public static Layout ofLocalSize(Communicator communicator, long localSize) {
    if (communicator.size() <= MOST_RANKS_IN_TABLE) {
      long[] sizes = communicator.allGather(localSize);
      return ofSizes(communicator, rank -> sizes[rank]);
    }
    int rank = communicator.rank();
    long[] sums = {localSize, Long.signum(localSize), hash(rank, localSize)};
    communicator.allReduce(sums, Reduction.SUM);
    if (sums[0] > MAX_LOCAL_SIZE) {
      communicator.agree(() -> requireFit(rank, localSize));
    }
    return new Layout(
        communicator,
        communicator.sumBefore(localSize),
        localSize,
        new Totals(sums[0], (int) sums[1], sums[2]),
        null);
  }

  /** Ranges whose sizes differ by at most one. */
  public static Layout even(Communicator communicator, long globalSize) {
    int ranks = communicator.size();
    return ofSizes(
        communicator,
        rank -> shareStart(globalSize, rank + 1, ranks) - shareStart(globalSize, rank, ranks));
  }

  private static Layout ofSizes(Communicator communicator, IntToLongFunction sizeOf) {
    Owners table = communicator.size() <= MOST_RANKS_IN_TABLE ? new Owners() : null;
    long first = 0;
    long end = 0;
    int active = 0;
    long fingerprint = 0;
    for (int rank = 0; rank < communicator.size(); rank++) {
      long size = sizeOf.applyAsLong(rank);
      requireFit(rank, size);
      if (table != null) {
        table.add(rank, end, end + size);
      }
      first = rank == communicator.rank() ? end : first;
      end += size;
      active += Long.signum(size);
      fingerprint += hash(rank, size);
    }
    return new Layout(
        communicator,
        first,
        sizeOf.applyAsLong(communicator.rank()),
        new Totals(end, active, fingerprint),
        table);
  }

  private static long hash(int rank, long size) {
    return HashCommon.murmurHash3((long) rank << Integer.SIZE | size);
  }

  private static void requireFit(int rank, long size) {
    if (size > MAX_LOCAL_SIZE) {
      throw new BadInputException(
          "rank %d would hold %d rows, and the limit is %d: use more ranks",
          rank, size, MAX_LOCAL_SIZE);
    }
  }

  /** Where share {@code index} begins when {@code total} is divided evenly; free of overflow. */
  public static long shareStart(long total, int index, int shares) {
    return total / shares * index + total % shares * index / shares;
  }

  /**
   * Collective. The same indices on fewer ranks, which have enough on average. A rank that has
   * enough, or a multiple of that number among its indices, leads a group up to the next such rank.
   */
  public Layout gathered(int enoughPerRank) {
    if (enoughPerRank <= 1) {
      return this;
    }
    long ownEnd = first + localSize;
    long multiple = roundedUp(ownEnd, enoughPerRank);
    boolean leads = leads(first, localSize, enoughPerRank);
    boolean isFollowed = leads && multiple < globalSize();
    Owners next = ownersOf(isFollowed ? LongStream.of(multiple) : LongStream.empty());
    isFollowed =
        isFollowed && leads(next.firstAround(multiple), next.sizeAround(multiple), enoughPerRank);
    Outbox toHeir = new Outbox();
    if (leads) {
      long end = isFollowed ? next.firstAround(multiple) : globalSize();
      int heir =
          end == ownEnd
              ? communicator.rank()
              : heirBelow(isFollowed ? next.of(multiple) : communicator.size());
      toHeir.to(heir).put(end - first);
    }
    return ofLocalSize(
        communicator,
        communicator.exchange(toHeir).messages().stream().mapToLong(Message::nextLong).sum());
  }

  /**
   * A group's indices go to any of its ranks, or else the same few would carry all coarse levels.
   * The first group's stay, so that one rank's clock sees every level.
   */
  private int heirBelow(int nextLeader) {
    int rank = communicator.rank();
    return first == 0
        ? rank
        : rank + (int) ((nextLeader - rank) * IndexHash.uniform(globalSize(), first));
  }

  /** The last multiple does not count, since too few would follow it. */
  private boolean leads(long from, long size, int enough) {
    long multiple = roundedUp(from, enough);
    return size >= enough
        || (multiple < from + size && (from == 0 || multiple + enough <= globalSize()));
  }

  private static long roundedUp(long value, int step) {
    return (value + step - 1) / step * step;
  }

  public Communicator communicator() {
    return communicator;
  }

  public long globalSize() {
    return totals.size;
  }

  public int localSize() {
    return localSize;
  }

  /** The global index of this rank's first entry. */
  public long first() {
    return first;
  }

  public boolean owns(long index) {
    return index >= first && index < first + localSize;
  }

  /** Collective. The owners of these indices, and perhaps of more. */
  public Owners ownersOf(LongStream indices) {
    if (table != null) {
      return table;
    }
    if (directory == null) {
      directory = new AssumedPartition(this);
    }
    return directory.ownersOf(indices);
  }

  /** The number of ranks that own at least one index. */
  public int activeRanks() {
    return totals.activeRanks;
  }

  public boolean isSame(Layout other) {
    return totals.size == other.totals.size && totals.fingerprint == other.totals.fingerprint;
  }

  /** Guards against mixing objects that are distributed differently. */
  public void requireSame(Layout other) {
    if (!isSame(other)) {
      throw new IllegalArgumentException("layouts differ: " + this + ", and " + other);
    }
  }

  @Override
  public String toString() {
    return localSize
        + " of "
        + totals.size
        + " indices from "
        + first
        + " on rank "
        + communicator.rank();
  }

  /** Collective. Sums over the ranks without allocating. */
  public double sum(double local) {
    scalar[0] = local;
    communicator.allReduce(scalar, Reduction.SUM);
    return scalar[0];
  }
}
