package org.cochain;

import java.util.function.Consumer;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.mpj.MpjEngine;
import org.cochain.internal.comm.threads.ThreadEngine;

/** The group of ranks that a program runs on, as one of them sees it. */
public final class Ranks implements AutoCloseable {
  final Communicator communicator;
  private final boolean isCopy;

  Ranks(Communicator communicator) {
    this(communicator, false);
  }

  private Ranks(Communicator communicator, boolean isCopy) {
    this.communicator = communicator;
    this.isCopy = isCopy;
  }

  /** Returns a group of one rank, for serial use on the calling thread. */
  public static Ranks single() {
    return new Ranks(ThreadEngine.single());
  }

  /**
   * Runs a program on {@code count} threads of this JVM and waits for them. If one throws, the
   * others are ended and its exception is rethrown here.
   */
  public static void onThreads(int count, Consumer<Ranks> program) {
    ThreadEngine.run(count, communicator -> program.accept(new Ranks(communicator)));
  }

  /**
   * Runs a program as this process's rank of the MPI job that started it. Unless MPI is running
   * already, this initialises and finalises it, which a process can do once. Bad input is rethrown
   * on all ranks; any other exception is printed and aborts the job with status 3.
   */
  public static void onMpi(Consumer<Ranks> program) {
    MpiEngine.call(
        communicator -> {
          program.accept(new Ranks(communicator));
          return true;
        });
  }

  /**
   * Collective. Returns the ranks of your own communicator, in a process that has initialised Open
   * MPI or MPICH. Messages go over a private copy, which {@link #close} frees. Nothing is printed,
   * and no failure ends the process.
   *
   * @param handle the value of the {@code MPI_Comm} in C: an address in Open MPI, and an int in
   *     MPICH
   */
  public static Ranks ofMpi(long handle) {
    return new Ranks(MpiEngine.adopt(handle), true);
  }

  /** Collective. As {@link #ofMpi}, for an {@code mpi.Intracomm} of MPJ Express. */
  public static Ranks ofMpj(Object intracomm) {
    return new Ranks(MpjEngine.adopt(intracomm), true);
  }

  /** Returns the number of this rank, from 0. */
  public int rank() {
    return communicator.rank();
  }

  /** Returns the number of ranks. */
  public int size() {
    return communicator.size();
  }

  /**
   * Collective. Frees the copy that {@link #ofMpi} made, after which nothing on these ranks can be
   * used. Other groups need no closing.
   */
  @Override
  public void close() {
    if (isCopy) {
      communicator.close();
    }
  }
}
