package org.cochain.internal.comm.mpi;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.Inbox;
import org.cochain.internal.comm.Message;
import org.cochain.internal.comm.MessageWriter;
import org.cochain.internal.comm.NeighbourExchange;
import org.cochain.internal.comm.Neighbours;
import org.cochain.internal.comm.Outbox;
import org.cochain.internal.comm.Reduction;

/** A communicator over an {@code MPI_Comm} of its own. */
final class MpiCommunicator implements Communicator {
  private final OpenMpi mpi;
  private final Pointer comm;
  private final int rank;
  private final int size;
  private long rounds;

  private MpiCommunicator(OpenMpi mpi, Pointer comm) {
    this.mpi = mpi;
    this.comm = comm;
    int[] result = new int[1];
    mpi.commRank(comm, result);
    rank = result[0];
    mpi.commSize(comm, result);
    size = result[0];
  }

  /** The ranks of {@code parent} with this colour. Its messages cannot meet the parent's. */
  static MpiCommunicator split(OpenMpi mpi, Pointer parent, int colour) {
    long[] handle = new long[1];
    mpi.commSplit(parent, colour, 0, handle);
    return new MpiCommunicator(mpi, new Pointer(handle[0]));
  }

  @Override
  public Communicator split(int colour) {
    return split(mpi, comm, colour);
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int ranksInProcess() {
    return 1;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public void allReduce(double[] values, Reduction reduction) {
    mpi.allreduce(
        OpenMpi.IN_PLACE, values, values.length, mpi.float64, mpi.operation(reduction), comm);
  }

  @Override
  public void allReduce(long[] values, Reduction reduction) {
    mpi.allreduce(
        OpenMpi.IN_PLACE, values, values.length, mpi.int64, mpi.operation(reduction), comm);
  }

  @Override
  public long[] allGather(long value) {
    long[] values = new long[size];
    mpi.allgather(new long[] {value}, 1, mpi.int64, values, 1, mpi.int64, comm);
    return values;
  }

  @Override
  public long[] broadcast(long[] words, int root) {
    long[] length = {words.length};
    mpi.bcast(length, 1, mpi.int64, root, comm);
    long[] received = Arrays.copyOf(words, (int) length[0]);
    mpi.bcast(received, received.length, mpi.int64, root, comm);
    return received;
  }

  /**
   * The NBX algorithm of Hoefler, Siebert and Lumsdaine (PPoPP 2010): a rank enters a nonblocking
   * barrier once its synchronous sends are matched, and receives until the barrier completes.
   */
  @Override
  public Inbox exchange(Outbox outbox) {
    // A sender can be one round ahead of a receiver, so rounds alternate between two tags.
    int tag = 1 + (int) (rounds++ & 1);
    List<Message> arrived = new ArrayList<>();
    List<Memory> inFlight = new ArrayList<>();
    int[] destinations = outbox.destinations();
    Requests sends =
        new Requests(mpi, (int) Arrays.stream(destinations).filter(to -> to != rank).count());
    for (int to : destinations) {
      MessageWriter message = outbox.to(to);
      if (to == rank) {
        arrived.add(new Message(rank, message.words(), message.size()));
        continue;
      }
      Memory buffer = Requests.words(message.size());
      buffer.write(0, message.words(), 0, message.size());
      mpi.issend(buffer, message.size(), mpi.int64, to, tag, comm, sends.slot(inFlight.size()));
      inFlight.add(buffer);
    }
    receiveUntil(sends, tag, arrived);
    inFlight.forEach(Memory::close);
    receiveUntil(startBarrier(), tag, arrived);
    return new Inbox(arrived);
  }

  Requests startBarrier() {
    Requests barrier = new Requests(mpi, 1);
    mpi.ibarrier(comm, barrier.slot(0));
    return barrier;
  }

  private void receiveUntil(Requests requests, int tag, List<Message> arrived) {
    int[] status = new int[OpenMpi.STATUS_INTS];
    int[] result = new int[1];
    while (!requests.areDone()) {
      mpi.iprobe(OpenMpi.ANY_SOURCE, tag, comm, result, status);
      if (result[0] == 0) {
        Requests.pause();
        continue;
      }
      int source = status[0];
      mpi.getCount(status, mpi.int64, result);
      long[] words = new long[result[0]];
      mpi.recv(words, words.length, mpi.int64, source, tag, comm, status);
      arrived.add(new Message(source, words));
    }
  }

  @Override
  public NeighbourExchange neighbourExchange(Neighbours sends, Neighbours receives) {
    return new MpiNeighbourExchange(mpi, comm, sends, receives);
  }

  @Override
  public void close() {
    mpi.commFree(new long[] {Pointer.nativeValue(comm)});
  }
}
