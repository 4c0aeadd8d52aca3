package org.cochain.internal.comm.mpi;

import com.sun.jna.Memory;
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

/**
 * A communicator over an {@code MPI_Comm} of its own. Its calls are nonblocking ones, so that
 * {@link Requests} decides how to wait.
 */
final class MpiCommunicator implements Communicator {
  private final Mpi mpi;
  private final long int64;
  private final int rank;
  private final int size;
  private final Requests pending;
  private long handle;
  private Memory scratch = Requests.words(1);
  private long rounds;

  private MpiCommunicator(Mpi mpi, long handle) {
    this.mpi = mpi;
    this.handle = handle;
    int64 = mpi.abi.handles().int64();
    pending = new Requests(mpi, 1);
    // The default handler would end the host's process.
    mpi.check(mpi.commSetErrhandler(handle, mpi.abi.handles().errorsReturn()));
    int[] result = new int[1];
    mpi.check(mpi.commRank(handle, result));
    rank = result[0];
    mpi.check(mpi.commSize(handle, result));
    size = result[0];
  }

  /** The ranks of {@code parent} with this colour. Its messages cannot meet the parent's. */
  static MpiCommunicator split(Mpi mpi, long parent, int colour) {
    long[] handle = new long[1];
    mpi.check(mpi.commSplit(parent, colour, 0, handle));
    return new MpiCommunicator(mpi, handle[0]);
  }

  long comm() {
    if (handle == 0) {
      throw new IllegalStateException("these ranks have been closed");
    }
    return handle;
  }

  private Memory scratch(int words) {
    if (scratch.size() < (long) words * Long.BYTES) {
      scratch.close();
      scratch = Requests.words(words);
    }
    return scratch;
  }

  private void await(int status) {
    mpi.check(status);
    pending.await();
  }

  @Override
  public Communicator split(int colour) {
    return split(mpi, comm(), colour);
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
    scratch(values.length).write(0, values, 0, values.length);
    reduceScratch(values.length, mpi.abi.handles().float64(), reduction);
    scratch.read(0, values, 0, values.length);
  }

  @Override
  public void allReduce(long[] values, Reduction reduction) {
    scratch(values.length).write(0, values, 0, values.length);
    reduceScratch(values.length, int64, reduction);
    scratch.read(0, values, 0, values.length);
  }

  private void reduceScratch(int count, long type, Reduction reduction) {
    long op = mpi.abi.operation(reduction);
    await(mpi.iallreduce(mpi.abi.inPlace(), scratch, count, type, op, comm(), pending.slot(0)));
  }

  @Override
  public long sumBefore(long value) {
    scratch(2).setLong(Long.BYTES, value);
    long sum = mpi.abi.operation(Reduction.SUM);
    await(mpi.iexscan(scratch.share(Long.BYTES), scratch, 1, int64, sum, comm(), pending.slot(0)));
    // MPI leaves the first rank's result undefined.
    return isRoot() ? 0 : scratch.getLong(0);
  }

  @Override
  public long[] allGather(long value) {
    scratch(size).setLong((long) rank * Long.BYTES, value);
    await(mpi.iallgather(mpi.abi.inPlace(), 1, int64, scratch, 1, int64, comm(), pending.slot(0)));
    return scratch.getLongArray(0, size);
  }

  @Override
  public long[] broadcast(long[] words, int root) {
    scratch.setLong(0, words.length);
    await(mpi.ibcast(scratch, 1, int64, root, comm(), pending.slot(0)));
    int length = (int) scratch.getLong(0);
    try (Memory buffer = Requests.words(length)) {
      buffer.write(0, words, 0, rank == root ? length : 0);
      await(mpi.ibcast(buffer, length, int64, root, comm(), pending.slot(0)));
      return buffer.getLongArray(0, length);
    }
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
      mpi.check(
          mpi.issend(buffer, message.size(), int64, to, tag, comm(), sends.slot(inFlight.size())));
      inFlight.add(buffer);
    }
    receiveUntil(sends, tag, arrived);
    inFlight.forEach(Memory::close);
    receiveUntil(startBarrier(), tag, arrived);
    return new Inbox(arrived);
  }

  Requests startBarrier() {
    Requests barrier = new Requests(mpi, 1);
    mpi.check(mpi.ibarrier(comm(), barrier.slot(0)));
    return barrier;
  }

  private void receiveUntil(Requests requests, int tag, List<Message> arrived) {
    int[] status = new int[Mpi.STATUS_INTS];
    int[] result = new int[1];
    while (!requests.areDone()) {
      mpi.check(mpi.iprobe(mpi.abi.anySource(), tag, comm(), result, status));
      if (result[0] == 0) {
        Requests.pause();
        continue;
      }
      int source = status[mpi.abi.sourceField()];
      mpi.check(mpi.getCount(status, int64, result));
      try (Memory buffer = Requests.words(result[0])) {
        await(mpi.irecv(buffer, result[0], int64, source, tag, comm(), pending.slot(0)));
        arrived.add(new Message(source, buffer.getLongArray(0, result[0])));
      }
    }
  }

  @Override
  public NeighbourExchange neighbourExchange(Neighbours sends, Neighbours receives) {
    return new MpiNeighbourExchange(mpi, this::comm, sends, receives);
  }

  /** It may be repeated, and may follow the host's {@code MPI_Finalize}. */
  @Override
  public void close() {
    if (handle != 0 && !mpi.hasEnded()) {
      mpi.check(mpi.commFree(new long[] {handle}));
    }
    handle = 0;
  }
}
