package org.cochain.internal.comm.mpj;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cochain.internal.comm.Abort;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;

/** Runs a program on the ranks of MPJ Express. It needs none of MPJ's daemons or scripts. */
public final class MpjEngine {
  /** Each rank needs its own class loader, so the limit is far below that of plain threads. */
  private static final int MOST_THREADS = 512;

  /** MPJ does not tell whether ranks share a heap, so the threads that are started here note it. */
  private static final ThreadLocal<Integer> RANKS_IN_PROCESS = ThreadLocal.withInitial(() -> 1);

  private MpjEngine() {}

  /** Collective. A private copy of a host's {@code mpi.Intracomm}. */
  public static Communicator adopt(Object intracomm) {
    return new MpjCommunicator(new Intracomm(intracomm), 0, RANKS_IN_PROCESS.get());
  }

  /** The {@code mpi.Intracomm} of a communicator that this engine gave its program. */
  public static Object intracommOf(Communicator world) {
    return ((MpjCommunicator) world).comm.comm;
  }

  /**
   * Multicore mode: runs all ranks as threads, and returns the first rank's result. The first
   * failure is rethrown at once. The other threads cannot be woken, so the process should then end.
   */
  public static <T> T callOnThreads(int ranks, Function<Communicator, T> program) {
    if (ranks < 1 || ranks > MOST_THREADS) {
      throw new BadInputException(
          "the multicore mode of MPJ runs 1 to %d ranks, not %d", MOST_THREADS, ranks);
    }
    MpjHome home = MpjHome.find();
    ClassLoader shared = home.forAllThreads();
    CompletableFuture<T> outcome = new CompletableFuture<>();
    for (int rank = 0; rank < ranks; rank++) {
      int self = rank;
      ClassLoader own = home.forOneThread(shared);
      Runnable work =
          () -> {
            RANKS_IN_PROCESS.set(ranks);
            Intracomm all = Intracomm.initialise(own, self, Integer.toString(ranks), "smpdev");
            T result = program.apply(new MpjCommunicator(all, 0, ranks));
            all.finalise();
            if (self == 0) {
              outcome.complete(result);
            }
          };
      Thread thread = new Thread(Intracomm.threadGroup(shared, rank), work, "cochain-rank-" + rank);
      thread.setDaemon(true);
      thread.setContextClassLoader(own);
      thread.setUncaughtExceptionHandler(
          (failed, failure) -> outcome.completeExceptionally(failure));
      thread.start();
    }
    try {
      return outcome.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /**
   * Cluster mode: runs this process's rank. Bad input that all ranks reject is rethrown. Any other
   * failure is printed and ends the process, upon which the job's starter ends the others.
   */
  public static <T> T callAsProcess(Rendezvous.Ticket ticket, Function<Communicator, T> program) {
    requireOwnAddress();
    Intracomm all =
        Intracomm.initialise(
            MpjHome.find().forProcess(), ticket.rank(), ticket.settings(), "niodev");
    T result;
    try {
      result = program.apply(new MpjCommunicator(all, 0, 1));
    } catch (Throwable failure) {
      if (!(failure instanceof BadInputException && allFinalise(all))) {
        Abort.job(ticket.rank(), failure, System::exit);
      }
      throw failure;
    }
    all.finalise();
    return result;
  }

  /** MPJ looks up this host's address as it starts, and fails obscurely without one. */
  private static void requireOwnAddress() {
    try {
      InetAddress.getLocalHost();
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "MPJ needs this host's name to have an address, as in /etc/hosts: %s",
          String.valueOf(e.getMessage()));
    }
  }

  private static boolean allFinalise(Intracomm all) {
    return CompletableFuture.runAsync(all::finalise)
        .thenApply(done -> true)
        .completeOnTimeout(false, Abort.PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
