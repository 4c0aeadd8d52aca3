package org.cochain.internal.index;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.IntToLongFunction;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;

/** Finds the global index that bears a label. Labels are distinct, and may have any gaps. */
public final class Directory {
  private final Layout layout;
  private final Long2IntOpenHashMap owned;

  /** Takes the label of each of this rank's indices. */
  public Directory(Layout layout, IntToLongFunction label) {
    this.layout = layout;
    owned = new Long2IntOpenHashMap(layout.localSize());
    owned.defaultReturnValue(-1);
    for (int i = 0; i < layout.localSize(); i++) {
      owned.put(label.applyAsLong(i), i);
    }
  }

  /**
   * Collective. The indices of so many labels, all of which must exist. It is quick if most are
   * this rank's.
   */
  public long[] find(int count, IntToLongFunction label) {
    long[] indices = new long[count];
    IntArrayList foreign = new IntArrayList();
    Outbox questions = new Outbox();
    for (int i = 0; i < count; i++) {
      long wanted = label.applyAsLong(i);
      int local = owned.get(wanted);
      indices[i] = layout.first() + local;
      if (local < 0) {
        foreign.add(i);
        questions.to(keeperOf(wanted)).put(wanted);
      }
    }
    // A keeper notes only what it was asked for, so that no rank builds a second table of all.
    Long2LongOpenHashMap asked = new Long2LongOpenHashMap();
    LongArrayList wanted = new LongArrayList();
    IntArrayList askers = new IntArrayList();
    layout
        .communicator()
        .exchange(questions)
        .forEachRecord(
            in -> {
              wanted.add(in.nextLong());
              askers.add(in.source());
            });
    wanted.forEach((long key) -> asked.put(key, -1));
    announce().forEachRecord(in -> asked.replace(in.nextLong(), in.nextLong()));
    Outbox answers = new Outbox();
    for (int i = 0; i < wanted.size(); i++) {
      answers.to(askers.getInt(i)).put(asked.get(wanted.getLong(i)));
    }
    Inbox replies = layout.communicator().exchange(answers);
    foreign.forEach(
        (int i) -> indices[i] = replies.from(keeperOf(label.applyAsLong(i))).nextLong());
    return indices;
  }

  private Inbox announce() {
    Outbox entries = new Outbox();
    owned
        .long2IntEntrySet()
        .fastForEach(
            entry ->
                entries
                    .to(keeperOf(entry.getLongKey()))
                    .put(entry.getLongKey())
                    .put(layout.first() + entry.getIntValue()));
    return layout.communicator().exchange(entries);
  }

  private int keeperOf(long label) {
    return Math.floorMod(HashCommon.murmurHash3(label), layout.communicator().size());
  }
}
