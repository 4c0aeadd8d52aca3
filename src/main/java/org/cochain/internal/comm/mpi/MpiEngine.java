package org.cochain.internal.comm.mpi;

import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;
import org.cochain.internal.comm.OutOfMemory;

/** Runs a program on this process's rank of a native MPI job. */
public final class MpiEngine {
  /** The status of a job that one rank's failure ended. */
  public static final int ABORT_STATUS = 3;

  /** Ranks that agreed on a failure arrive within moments of each other; this is ample. */
  private static final long AGREEMENT_NANOS = TimeUnit.SECONDS.toNanos(5);

  private MpiEngine() {}

  /**
   * Initialises MPI, runs {@code program} and finalises MPI, which a process can do once. Bad input
   * that all ranks reject is rethrown. Any other failure is printed and aborts the job, since the
   * remaining ranks would wait for this one for ever.
   */
  public static <T> T call(Function<Communicator, T> program) {
    OpenMpi mpi = initialise();
    MpiCommunicator world = MpiCommunicator.split(mpi, mpi.world, 0);
    MpiCommunicator failures = MpiCommunicator.split(mpi, mpi.world, 0);
    T result;
    try {
      result = program.apply(world);
    } catch (Throwable failure) {
      if (failure instanceof BadInputException && allArrive(failures)) {
        mpi.finalise();
      } else {
        abort(mpi, world.rank(), failure);
      }
      throw failure;
    }
    mpi.finalise();
    return result;
  }

  private static OpenMpi initialise() {
    OpenMpi mpi = OpenMpi.load();
    int[] flag = new int[1];
    mpi.initialized(flag);
    if (flag[0] != 0) {
      throw new IllegalStateException("MPI was already initialised: a process runs one MPI job");
    }
    mpi.initThread(null, null, OpenMpi.THREAD_SERIALIZED, flag);
    return mpi;
  }

  private static boolean allArrive(MpiCommunicator communicator) {
    Requests barrier = communicator.startBarrier();
    long start = System.nanoTime();
    while (!barrier.areDone()) {
      if (System.nanoTime() - start > AGREEMENT_NANOS) {
        return false;
      }
      Requests.pause();
    }
    return true;
  }

  private static void abort(OpenMpi mpi, int rank, Throwable failure) {
    try {
      System.err.print("cochain: rank " + rank + ": ");
      if (failure instanceof OutOfMemoryError outOfMemory) {
        System.err.println(OutOfMemory.advice(outOfMemory));
      } else {
        failure.printStackTrace();
      }
    } finally {
      mpi.abort(mpi.world, ABORT_STATUS);
    }
  }
}
