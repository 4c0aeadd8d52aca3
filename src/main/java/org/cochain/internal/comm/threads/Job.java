package org.cochain.internal.comm.threads;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** The threads of one run: how they start, wait for each other, and end when one fails. */
final class Job {
  /** Waking a parked thread takes about as long as this many spins, some 50 microseconds. */
  private static final int SPINS = 2000;

  private final @Nullable Thread[] threads;
  private final int spins;
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** Unwinds a rank after another has failed. An Error, so that user code lets it pass. */
  private static final class AnotherRankFailed extends Error {
    private static final long serialVersionUID = 1;
  }

  Job(int ranks) {
    threads = new Thread[ranks];
    // With more ranks than cores, spinning holds up the rank that is waited for.
    spins = ranks <= Runtime.getRuntime().availableProcessors() ? SPINS : 0;
  }

  int size() {
    return threads.length;
  }

  /** Runs all ranks to their end and rethrows the first failure. */
  void run(IntConsumer program) {
    List<Thread> all = new ArrayList<>();
    for (int rank = 0; rank < threads.length; rank++) {
      int self = rank;
      Thread thread = new Thread(() -> guard(() -> program.accept(self)), "cochain-rank-" + rank);
      threads[rank] = thread;
      all.add(thread);
    }
    guard(() -> all.forEach(Thread::start));
    join(all);
    Throwable first = failure.get();
    if (first instanceof RuntimeException exception) {
      throw exception;
    }
    if (first instanceof Error error) {
      throw error;
    }
    if (first != null) {
      throw new IllegalStateException("the ranks were stopped by " + first, first);
    }
  }

  /** Returns once {@code counter} has reached {@code target}; whoever raises it calls wake. */
  void await(AtomicLong counter, long target) {
    for (int spin = 0; counter.get() < target; spin++) {
      if (failure.get() != null) {
        throw new AnotherRankFailed();
      }
      if (spin < spins) {
        Thread.onSpinWait();
      } else {
        LockSupport.park(this);
      }
    }
  }

  void wake(int rank) {
    LockSupport.unpark(threads[rank]);
  }

  private void guard(Runnable work) {
    try {
      work.run();
    } catch (Throwable thrown) {
      fail(thrown);
    }
  }

  private void fail(Throwable cause) {
    if (failure.compareAndSet(null, cause)) {
      for (int rank = 0; rank < threads.length; rank++) {
        wake(rank);
      }
    }
  }

  private void join(List<Thread> all) {
    boolean interrupted = false;
    for (Thread thread : all) {
      while (thread.isAlive()) {
        try {
          thread.join();
        } catch (InterruptedException e) {
          interrupted = true;
          fail(e);
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
