package org.cochain.internal.comm;

import java.time.Duration;
import java.util.function.IntConsumer;

/** How a job of several processes ends when its ranks do not agree on a failure. */
public final class Abort {
  /** The job's exit status. */
  public static final int STATUS = 3;

  /** Ranks that agreed on a failure arrive within moments of each other; this is ample. */
  public static final Duration PATIENCE = Duration.ofSeconds(5);

  private Abort() {}

  /** Prints the cause, which only this rank knows, and ends the job even if that fails. */
  public static void job(int rank, Throwable failure, IntConsumer end) {
    try {
      if (failure instanceof OutOfMemoryError outOfMemory) {
        System.err.println("cochain: rank " + rank + ": " + OutOfMemory.advice(outOfMemory));
      } else {
        System.err.print("cochain: rank " + rank + ": ");
        failure.printStackTrace();
      }
    } finally {
      end.accept(STATUS);
    }
  }
}
