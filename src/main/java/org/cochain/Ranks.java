package org.cochain;

import java.util.function.Consumer;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.mpi.MpiEngine;
import org.cochain.internal.comm.threads.ThreadEngine;

/** The group of ranks that a program runs on, as one of them sees it. */
public final class Ranks {
  final Communicator communicator;

  Ranks(Communicator communicator) {
    this.communicator = communicator;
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
   * Runs a program as this process's rank of the Open MPI job that started it. This initialises and
   * finalises MPI, so a process can call it once. Bad input is rethrown on all ranks; any other
   * exception is printed and aborts the job with status 3.
   */
  public static void onMpi(Consumer<Ranks> program) {
    MpiEngine.call(
        communicator -> {
          program.accept(new Ranks(communicator));
          return true;
        });
  }

  /** Returns the number of this rank, from 0. */
  public int rank() {
    return communicator.rank();
  }

  /** Returns the number of ranks. */
  public int size() {
    return communicator.size();
  }
}
