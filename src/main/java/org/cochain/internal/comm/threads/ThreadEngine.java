package org.cochain.internal.comm.threads;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;

/** Runs a program on ranks that are threads of this JVM. */
public final class ThreadEngine {
  /** Far beyond any core count, and short of the threads that a system lets a process have. */
  private static final int MAX_RANKS = 4096;

  private ThreadEngine() {}

  /**
   * Runs {@code program} on every rank and returns the results by rank. If a rank throws, the
   * others end when they next wait, and the first exception is rethrown here.
   */
  public static <T> List<T> call(int ranks, Function<Communicator, T> program) {
    if (ranks < 1 || ranks > MAX_RANKS) {
      throw new BadInputException(
          "the threads engine runs 1 to %d ranks, not %d", MAX_RANKS, ranks);
    }
    Job job = new Job(ranks);
    Group world = new Group(job, IntStream.range(0, ranks).toArray());
    List<T> results =
        Collections.synchronizedList(new ArrayList<>(Collections.nCopies(ranks, null)));
    job.run(
        rank -> {
          ThreadCommunicator communicator = new ThreadCommunicator(world, rank);
          results.set(rank, program.apply(communicator));
          communicator.close();
        });
    return results;
  }

  /** As {@link #call}, for a program without a result. */
  public static void run(int ranks, Consumer<Communicator> program) {
    call(
        ranks,
        communicator -> {
          program.accept(communicator);
          return true;
        });
  }

  /** A communicator of one rank, for use on the calling thread. */
  public static Communicator single() {
    return new ThreadCommunicator(new Group(new Job(1), new int[] {0}), 0);
  }
}
