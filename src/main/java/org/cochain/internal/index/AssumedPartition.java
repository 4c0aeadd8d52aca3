package org.cochain.internal.index;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Outbox;

/**
 * Finds owners without a table of all ranks. The indices are cut into equal shares, and the keeper
 * of each share knows who owns its indices (Baker, Falgout and Yang, Parallel Computing 32, 2006).
 */
final class AssumedPartition {
  private final Communicator communicator;
  private final int keepers;
  private final long share;
  private final Owners kept = new Owners();

  /** Collective. There are as many keepers as owners, so each has few to do with. */
  AssumedPartition(Layout layout) {
    communicator = layout.communicator();
    keepers = Math.max(1, layout.activeRanks());
    share = layout.globalSize() / keepers + 1;
    long end = layout.first() + layout.localSize();
    Outbox ranges = new Outbox();
    for (long index = layout.first(); index < end; index = (index / share + 1) * share) {
      ranges.to(keeperOf(index)).put(communicator.rank()).put(layout.first()).put(end);
    }
    communicator.exchange(ranges).forEachRecord(kept::read);
  }

  /** Collective. */
  Owners ownersOf(LongStream indices) {
    IntSet asked = new IntOpenHashSet();
    indices.forEach(index -> asked.add(keeperOf(index)));
    Outbox questions = new Outbox();
    asked.forEach((int keeper) -> questions.to(keeper));
    Outbox answers = new Outbox();
    for (Message question : communicator.exchange(questions).messages()) {
      kept.write(answers.to(question.source()));
    }
    Owners owners = new Owners();
    communicator.exchange(answers).forEachRecord(owners::read);
    return owners;
  }

  private int keeperOf(long index) {
    return (int) (index / share * communicator.size() / keepers);
  }
}
