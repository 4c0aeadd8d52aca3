package org.cochain;

import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.MeteredCommunicator;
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

  /**
   * Collective. As {@link #ofMpi(long)}, in a process that has loaded MPI from this shared library.
   * No other is then looked for.
   */
  public static Ranks ofMpi(long handle, Path library) {
    return new Ranks(MpiEngine.adopt(handle, library.toString()), true);
  }

  /** Collective. As {@link #ofMpi(long)}, for an {@code mpi.Intracomm} of MPJ Express. */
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

  /** Collective. Returns the sum of all ranks' values. */
  public long sum(long value) {
    return communicator.sum(value);
  }

  /** Collective. Returns whether the condition holds on at least one rank. */
  public boolean any(boolean condition) {
    return communicator.any(condition);
  }

  /**
   * Collective. Returns the result of work that is not collective itself. If it throws {@link
   * Failures#badInput} on some ranks, all throw that of the lowest, and so none is left waiting.
   */
  public <T> T agree(Supplier<T> work) {
    return communicator.agreeOn(work);
  }

  /**
   * Collective. Refuses as bad input a setting that is not the same on all ranks, which would make
   * them part ways and wait for ever.
   *
   * @param what the setting's name in the message, such as "the tolerance"
   */
  public void requireSame(String what, String value) {
    String first = communicator.broadcast(0, out -> out.putText(value)).nextText();
    communicator.agree(
        () -> {
          if (!value.equals(first)) {
            throw new BadInputException(
                "ranks 0 and %d differ in %s: '%s' against '%s'", rank(), what, first, value);
          }
        });
  }

  /**
   * Returns the same ranks with their time and traffic counted, for {@link Stopwatch#profiles}.
   * Make the mesh or the matrices, and the stopwatch, on the result. It needs no closing.
   */
  public Ranks profiled() {
    return new Ranks(new MeteredCommunicator(communicator));
  }

  /**
   * Collective. Frees the copy that {@link #ofMpi(long)} made, after which nothing on these ranks
   * can be used. Other groups need no closing.
   */
  @Override
  public void close() {
    if (isCopy) {
      communicator.close();
    }
  }
}
