package org.cochain.internal.index;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;

/**
 * One rank's list of global indices, in any order and with repeats, through which it reads and
 * writes what their owners hold. It serves set-up; a {@link Halo} serves repeated exchanges. All
 * exchanges are collective.
 */
public record IndexScatter(Layout layout, long[] indices) {
  /** Reads the record that was written about the index at one place of the list. */
  public interface RecordReader {
    void read(int place, Message in);
  }

  public int size() {
    return indices.length;
  }

  /** Has the owners write a record about each index, and reads them in the order of the list. */
  public void fetch(Halo.RecordWriter writer, RecordReader reader) {
    Owners owners = layout.ownersOf(LongStream.of(indices));
    Outbox questions = new Outbox();
    for (long index : indices) {
      questions.to(owners.of(index)).put(index);
    }
    Inbox replies =
        layout
            .communicator()
            .ask(questions, (in, out) -> writer.write((int) (in.nextLong() - layout.first()), out));
    for (int place = 0; place < indices.length; place++) {
      reader.read(place, replies.from(owners.of(indices[place])));
    }
  }

  /** The value of each listed index, given each rank's values of its own indices. */
  public long[] pull(IntToLongFunction ofOwned) {
    long[] values = new long[indices.length];
    fetch(
        (owned, out) -> out.put(ofOwned.applyAsLong(owned)),
        (place, in) -> values[place] = in.nextLong());
    return values;
  }

  /** For each owned index, the reduction of the values of the places that list it, or else 0. */
  public long[] push(IntToLongFunction ofPlace, Reduction reduction) {
    Owners owners = layout.ownersOf(LongStream.of(indices));
    Outbox outbox = new Outbox();
    for (int place = 0; place < indices.length; place++) {
      outbox.to(owners.of(indices[place])).put(indices[place]).put(ofPlace.applyAsLong(place));
    }
    long[] values = new long[layout.localSize()];
    BitSet hasValue = new BitSet();
    layout
        .communicator()
        .exchange(outbox)
        .forEachRecord(
            in -> {
              int owned = (int) (in.nextLong() - layout.first());
              values[owned] =
                  hasValue.get(owned)
                      ? reduction.combine(values[owned], in.nextLong())
                      : in.nextLong();
              hasValue.set(owned);
            });
    return values;
  }

  /** As {@link #push}, for reals that agree wherever an index is listed twice. */
  public double[] pushReals(IntToDoubleFunction ofPlace) {
    long[] bits =
        push(place -> Double.doubleToLongBits(ofPlace.applyAsDouble(place)), Reduction.MAX);
    return Arrays.stream(bits).mapToDouble(Double::longBitsToDouble).toArray();
  }

  /** For each place, the reduction of the values of all places, on any rank, with its index. */
  public long[] combine(IntToLongFunction ofPlace, Reduction reduction) {
    long[] reduced = push(ofPlace, reduction);
    return pull(owned -> reduced[owned]);
  }
}
