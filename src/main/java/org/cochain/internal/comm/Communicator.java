package org.cochain.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A group of ranks that run the same program. Every method but {@link #rank} and {@link #size} is
 * collective: all ranks call it, in the same order. One thread uses a communicator at a time.
 */
public interface Communicator extends AutoCloseable {
  int rank();

  int size();

  /** How many ranks of the whole job share this process, and so its heap. Not collective. */
  int ranksInProcess();

  /** Replaces each entry by its reduction over the ranks. All ranks get the same bits. */
  void allReduce(double[] values, Reduction reduction);

  /** Replaces each entry by its reduction over the ranks. */
  void allReduce(long[] values, Reduction reduction);

  /** Returns every rank's value, indexed by rank. */
  long[] allGather(long value);

  /** Returns the words that {@code root} passed. The other ranks' argument is ignored. */
  long[] broadcast(long[] words, int root);

  /**
   * Delivers messages to ranks that need not know who writes to them. The cost grows with the
   * messages sent, plus one barrier. The outbox must not be used afterwards.
   */
  Inbox exchange(Outbox outbox);

  /** Prepares a repeated exchange. What one rank lists as sent, its neighbour lists as received. */
  NeighbourExchange neighbourExchange(Neighbours sends, Neighbours receives);

  /** Returns the ranks that pass the same non-negative colour, in their present order. */
  Communicator split(int colour);

  /** Releases a communicator that came from {@link #split}. */
  @Override
  void close();

  /** What counts this rank's traffic, if anything does. Not collective. */
  default Meter meter() {
    return Meter.OFF;
  }

  /** The sum of the lower ranks' values. */
  default long sumBefore(long value) {
    return Arrays.stream(allGather(value), 0, rank()).sum();
  }

  default boolean isRoot() {
    return rank() == 0;
  }

  default double allReduce(double value, Reduction reduction) {
    double[] values = {value};
    allReduce(values, reduction);
    return values[0];
  }

  default long allReduce(long value, Reduction reduction) {
    long[] values = {value};
    allReduce(values, reduction);
    return values[0];
  }

  default long sum(long value) {
    return allReduce(value, Reduction.SUM);
  }

  /** Whether the condition holds on at least one rank. */
  default boolean any(boolean condition) {
    return sum(condition ? 1 : 0) > 0;
  }

  /** Returns to all ranks what {@code content}, which runs on {@code root} alone, writes. */
  default Message broadcast(int root, Consumer<MessageWriter> content) {
    MessageWriter writer = new MessageWriter();
    if (rank() == root) {
      content.accept(writer);
    }
    return new Message(root, broadcast(Arrays.copyOf(writer.words(), writer.size()), root));
  }

  /** Returns to all ranks what all of them write, in rank order. It suits small messages only. */
  default Message shareAll(Consumer<MessageWriter> content) {
    Outbox outbox = new Outbox();
    content.accept(outbox.to(0));
    Inbox gathered = exchange(outbox);
    return broadcast(0, out -> gathered.forEachRecord(in -> out.put(in.nextLong())));
  }

  /**
   * Sends questions and returns the replies, which come in the order asked. {@code answer} reads
   * one question and writes its reply; it sees the questions of lower ranks first.
   */
  default Inbox ask(Outbox questions, BiConsumer<Message, MessageWriter> answer) {
    Outbox replies = new Outbox();
    exchange(questions)
        .forEachRecord(question -> answer.accept(question, replies.to(question.source())));
    return exchange(replies);
  }

  /**
   * Runs work that does not communicate and may reject its input on some ranks only.
   *
   * @throws BadInputException on every rank, with the message of the lowest rank that threw one
   */
  default void agree(Runnable work) {
    String failure = null;
    try {
      work.run();
    } catch (BadInputException e) {
      failure = e.getMessage();
    }
    int first = (int) allReduce(failure == null ? size() : rank(), Reduction.MIN);
    if (first < size()) {
      String message = String.valueOf(failure);
      throw new BadInputException("%s", broadcast(first, out -> out.putText(message)).nextText());
    }
  }

  /** As {@link #agree}, for work with a result. */
  default <T> T agreeOn(Supplier<T> work) {
    List<T> result = new ArrayList<>(1);
    agree(() -> result.add(work.get()));
    return result.get(0);
  }
}
