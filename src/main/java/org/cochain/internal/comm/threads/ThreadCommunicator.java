package org.cochain.internal.comm.threads;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.NeighbourExchange;
import org.cochain.internal.comm.Neighbours;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;

/** One rank's view of a {@link Group}. Reductions run in rank order, so they are reproducible. */
final class ThreadCommunicator implements Communicator {
  private final Group group;
  private final int rank;
  private final Function<Object[], Object> reduceDoubles = this::reduceDoubles;
  private Reduction pendingReduction = Reduction.SUM;
  private long rounds;
  private long exchanges;

  ThreadCommunicator(Group group, int rank) {
    this.group = group;
    this.rank = rank;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int ranksInProcess() {
    return group.jobSize();
  }

  @Override
  public int size() {
    return group.size();
  }

  @Override
  public void allReduce(double[] values, Reduction reduction) {
    // Iterations must not allocate, so the reduction is passed in a field and not in a lambda.
    pendingReduction = reduction;
    group.meet(rank, "a reduction of reals", values, reduceDoubles);
  }

  @Override
  public void allReduce(long[] values, Reduction reduction) {
    group.meet(rank, "a reduction of integers", values, all -> reduceLongs(all, reduction));
  }

  private Object reduceDoubles(Object[] all) {
    double[] total = (double[]) all[0];
    for (int other = 1; other < all.length; other++) {
      for (int i = 0; i < total.length; i++) {
        total[i] = pendingReduction.combine(total[i], ((double[]) all[other])[i]);
      }
    }
    return copyFirstToAll(all, total.length);
  }

  private static Object reduceLongs(Object[] all, Reduction reduction) {
    long[] total = (long[]) all[0];
    for (int other = 1; other < all.length; other++) {
      for (int i = 0; i < total.length; i++) {
        total[i] = reduction.combine(total[i], ((long[]) all[other])[i]);
      }
    }
    return copyFirstToAll(all, total.length);
  }

  private static Object copyFirstToAll(Object[] arrays, int length) {
    for (int other = 1; other < arrays.length; other++) {
      System.arraycopy(arrays[0], 0, arrays[other], 0, length);
    }
    return arrays;
  }

  @Override
  public long[] allGather(long value) {
    Object values =
        group.meet(
            rank, "a gather", value, all -> Arrays.stream(all).mapToLong(v -> (Long) v).toArray());
    return ((long[]) values).clone();
  }

  @Override
  public long[] broadcast(long[] words, int root) {
    return ((long[]) group.meet(rank, "a broadcast", words, all -> ((long[]) all[root]).clone()))
        .clone();
  }

  @Override
  public Inbox exchange(Outbox outbox) {
    long round = rounds++;
    for (int destination : outbox.destinations()) {
      MessageWriter message = outbox.to(destination);
      group.mailbox(destination, round).add(new Message(rank, message.words(), message.size()));
    }
    group.barrier(rank, "an exchange");
    Queue<Message> mailbox = group.mailbox(rank, round);
    Inbox inbox = new Inbox(mailbox);
    mailbox.clear();
    return inbox;
  }

  @Override
  public NeighbourExchange neighbourExchange(Neighbours sends, Neighbours receives) {
    long id = exchanges++;
    Channel[] out = new Channel[sends.count()];
    Channel[] in = new Channel[receives.count()];
    Arrays.setAll(out, i -> group.connect(id, rank, sends.ranks()[i], sends.length(i)));
    Arrays.setAll(in, i -> group.connect(id, receives.ranks()[i], rank, receives.length(i)));
    return new NeighbourExchange() {
      @Override
      public void start(double[] outgoing) {
        for (int i = 0; i < out.length; i++) {
          out[i].send(outgoing, sends.start()[i]);
        }
      }

      @Override
      public void finish(double[] incoming) {
        for (int i = 0; i < in.length; i++) {
          in[i].receive(incoming, receives.start()[i]);
        }
      }
    };
  }

  @Override
  public Communicator split(int colour) {
    return ((Communicator[]) group.meet(rank, "a split", colour, this::splitByColour))[rank];
  }

  private Communicator[] splitByColour(Object[] colours) {
    Communicator[] byRank = new Communicator[size()];
    Map<Object, List<Integer>> byColour =
        IntStream.range(0, size()).boxed().collect(Collectors.groupingBy(r -> colours[r]));
    for (List<Integer> members : byColour.values()) {
      Group part = group.subgroup(members.stream().mapToInt(Integer::intValue).toArray());
      for (int i = 0; i < members.size(); i++) {
        byRank[members.get(i)] = new ThreadCommunicator(part, i);
      }
    }
    return byRank;
  }

  /** Meets the others, so that a rank that left early is reported and not waited for. */
  @Override
  public void close() {
    group.barrier(rank, "its end");
  }
}
