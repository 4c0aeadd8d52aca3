package org.cochain.internal.comm.mpi;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.cochain.internal.comm.NeighbourExchange;
import org.cochain.internal.comm.Neighbours;

/** A neighbour exchange through native buffers, which the collector cannot move while in flight. */
final class MpiNeighbourExchange implements NeighbourExchange {
  /** One tag serves all exchanges: ranks start them in one order, and messages do not overtake. */
  private static final int TAG = 0;

  private final Mpi mpi;
  private final LongSupplier communicator;
  private final Side sends;
  private final Side receives;
  private final Requests requests;

  private record Side(Neighbours neighbours, Memory buffer, Pointer[] segments) {
    static Side of(Neighbours neighbours) {
      Memory buffer = Requests.words(neighbours.totalLength());
      Pointer[] segments = new Pointer[neighbours.count()];
      Arrays.setAll(segments, i -> buffer.share((long) neighbours.start()[i] * Double.BYTES));
      return new Side(neighbours, buffer, segments);
    }
  }

  MpiNeighbourExchange(Mpi mpi, LongSupplier communicator, Neighbours sends, Neighbours receives) {
    this.mpi = mpi;
    this.communicator = communicator;
    this.sends = Side.of(sends);
    this.receives = Side.of(receives);
    requests = new Requests(mpi, sends.count() + receives.count());
  }

  @Override
  public void start(double[] outgoing) {
    long comm = communicator.getAsLong();
    long type = mpi.abi.handles().float64();
    Neighbours from = receives.neighbours;
    for (int i = 0; i < from.count(); i++) {
      Pointer segment = receives.segments[i];
      Pointer request = requests.slot(i);
      mpi.check(mpi.irecv(segment, from.length(i), type, from.ranks()[i], TAG, comm, request));
    }
    Neighbours to = sends.neighbours;
    sends.buffer.write(0, outgoing, 0, to.totalLength());
    for (int i = 0; i < to.count(); i++) {
      Pointer request = requests.slot(from.count() + i);
      mpi.check(
          mpi.isend(sends.segments[i], to.length(i), type, to.ranks()[i], TAG, comm, request));
    }
  }

  @Override
  public void finish(double[] incoming) {
    requests.await();
    receives.buffer.read(0, incoming, 0, receives.neighbours.totalLength());
  }
}
