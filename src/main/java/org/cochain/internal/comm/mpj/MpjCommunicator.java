package org.cochain.internal.comm.mpj;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.NeighbourExchange;
import org.cochain.internal.comm.Neighbours;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;

/** A communicator over an {@link Intracomm} of its own. */
final class MpjCommunicator implements Communicator {
  private static final int NEIGHBOUR_TAG = 0;
  private static final int HEADER_TAG = 1;
  private static final int WORDS_TAG = 2;

  /** MPJ counts a message's bytes in an int, and rounds its buffers up to a power of two. */
  private static final int LONGEST_PIECE = (1 << 18) - 64;

  final Intracomm comm;
  private final int rank;
  private final int size;
  private final int ranksInProcess;

  /** Collective. Its messages cannot meet those of {@code parent}. */
  MpjCommunicator(Intracomm parent, int colour, int ranksInProcess) {
    comm = parent.split(colour);
    rank = comm.rank();
    size = comm.size();
    this.ranksInProcess = ranksInProcess;
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int ranksInProcess() {
    return ranksInProcess;
  }

  @Override
  public void allReduce(double[] values, Reduction reduction) {
    if (values.length > 0) {
      comm.allReduce(values.clone(), values, values.length, reduction);
    }
  }

  @Override
  public void allReduce(long[] values, Reduction reduction) {
    if (values.length > 0) {
      comm.allReduce(values.clone(), values, values.length, reduction);
    }
  }

  /** MPJ's own gather sends a message for each pair of ranks. */
  @Override
  public long[] allGather(long value) {
    long[] values = new long[size];
    values[rank] = value;
    allReduce(values, Reduction.SUM);
    return values;
  }

  @Override
  public long[] broadcast(long[] words, int root) {
    long[] length = {words.length};
    comm.broadcast(length, root);
    long[] received = Arrays.copyOf(words, (int) length[0]);
    if (received.length > 0) {
      comm.broadcast(received, root);
    }
    return received;
  }

  /**
   * MPJ has no nonblocking barrier, so a reduction tells each rank how many messages to expect. Its
   * length is the number of ranks, as is that of MPJ's own tables.
   */
  @Override
  public Inbox exchange(Outbox outbox) {
    int[] destinations = outbox.destinations();
    long[] senders = new long[size];
    IntStream.of(destinations).forEach(to -> senders[to] = to == rank ? 0 : 1);
    allReduce(senders, Reduction.SUM);
    List<Message> arrived = new ArrayList<>();
    List<Object> sends = new ArrayList<>();
    for (int to : destinations) {
      MessageWriter message = outbox.to(to);
      if (to == rank) {
        arrived.add(new Message(rank, message.words(), message.size()));
      } else {
        send(message, to, sends);
      }
    }
    for (long left = senders[rank]; left > 0; left--) {
      arrived.add(receive());
    }
    sends.forEach(comm::await);
    return new Inbox(arrived);
  }

  private void send(MessageWriter message, int to, List<Object> requests) {
    requests.add(comm.startSend(new long[] {rank, message.size()}, 0, 2, to, HEADER_TAG));
    for (int from = 0, count; from < message.size(); from += count) {
      count = Math.min(LONGEST_PIECE, message.size() - from);
      requests.add(comm.startSend(message.words(), from, count, to, WORDS_TAG));
    }
  }

  private Message receive() {
    long[] header = new long[2];
    comm.receive(header, 0, 2, Intracomm.ANY_SOURCE, HEADER_TAG);
    int source = (int) header[0];
    long[] words = new long[(int) header[1]];
    for (int from = 0, count; from < words.length; from += count) {
      count = Math.min(LONGEST_PIECE, words.length - from);
      comm.receive(words, from, count, source, WORDS_TAG);
    }
    return new Message(source, words);
  }

  @Override
  public NeighbourExchange neighbourExchange(Neighbours sends, Neighbours receives) {
    double[] buffer = new double[receives.totalLength()];
    List<Object> requests = new ArrayList<>();
    return new NeighbourExchange() {
      @Override
      public void start(double[] outgoing) {
        for (int i = 0; i < receives.count(); i++) {
          int start = receives.start()[i];
          int from = receives.ranks()[i];
          requests.add(comm.startReceive(buffer, start, receives.length(i), from, NEIGHBOUR_TAG));
        }
        for (int i = 0; i < sends.count(); i++) {
          int start = sends.start()[i];
          int to = sends.ranks()[i];
          requests.add(comm.startSend(outgoing, start, sends.length(i), to, NEIGHBOUR_TAG));
        }
      }

      @Override
      public void finish(double[] incoming) {
        requests.forEach(comm::await);
        requests.clear();
        System.arraycopy(buffer, 0, incoming, 0, buffer.length);
      }
    };
  }

  @Override
  public Communicator split(int colour) {
    return new MpjCommunicator(comm, colour, ranksInProcess);
  }

  /** MPJ's communicators are plain objects, which the collector frees. */
  @Override
  public void close() {}
}
