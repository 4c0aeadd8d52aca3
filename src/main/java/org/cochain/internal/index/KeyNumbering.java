package org.cochain.internal.index;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Outbox;

/**
 * Numbers things that ranks know only by a key, such as an edge by its vertices. It is a sample
 * sort, so the numbers do not depend on which ranks hold which keys, or how often.
 */
public final class KeyNumbering {
  private static final int SAMPLES_PER_RANK = 32;

  private KeyNumbering() {}

  /** Collective. Selects, for each key, its position among the distinct keys of all ranks. */
  public static IndexScatter of(Communicator communicator, Keys keys) {
    long[] splitters = splitters(communicator, keys);
    int[] keeper = new int[keys.size()];
    Outbox questions = new Outbox();
    for (int key = 0; key < keeper.length; key++) {
      int found = Arrays.binarySearch(splitters, keys.firstWord(key));
      keeper[key] = found < 0 ? -found - 1 : found + 1;
      keys.write(key, questions.to(keeper[key]));
    }
    Keys arrived = new Keys();
    IntArrayList askers = new IntArrayList();
    communicator
        .exchange(questions)
        .forEachRecord(
            in -> {
              arrived.read(in);
              askers.add(in.source());
            });

    int[] order = arrived.sorted();
    int[] place = new int[order.length];
    int distinct = 0;
    for (int i = 0; i < order.length; i++) {
      distinct += i == 0 || arrived.compare(order[i - 1], order[i]) != 0 ? 1 : 0;
      place[order[i]] = distinct - 1;
    }
    Layout layout = Layout.ofLocalSize(communicator, distinct);
    Outbox answers = new Outbox();
    for (int key = 0; key < place.length; key++) {
      answers.to(askers.getInt(key)).put(layout.first() + place[key]);
    }
    Inbox replies = communicator.exchange(answers);
    return new IndexScatter(
        layout, Arrays.stream(keeper).mapToLong(rank -> replies.from(rank).nextLong()).toArray());
  }

  /** The distinct first words at which the second and later ranks' keys begin. */
  private static long[] splitters(Communicator communicator, Keys keys) {
    int ranks = communicator.size();
    Layout all = Layout.ofLocalSize(communicator, keys.size());
    long stride = all.globalSize() / ((long) SAMPLES_PER_RANK * ranks) + 1;
    Outbox toRoot = new Outbox();
    for (long key = Math.floorMod(-all.first(), stride); key < keys.size(); key += stride) {
      toRoot.to(0).put(keys.firstWord((int) key));
    }
    LongArrayList samples = new LongArrayList();
    communicator.exchange(toRoot).forEachRecord(in -> samples.add(in.nextLong()));
    samples.sort(null);
    return communicator.broadcast(
        IntStream.range(1, samples.isEmpty() ? 1 : ranks)
            .mapToLong(
                rank -> samples.getLong((int) Layout.shareStart(samples.size(), rank, ranks)))
            .distinct()
            .toArray(),
        0);
  }
}
