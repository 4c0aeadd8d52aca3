package org.cochain.internal.comm.mpi;

import java.util.List;
import java.util.function.Function;
import org.cochain.internal.comm.Abort;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Communicator;

/** Puts this process's rank of a native MPI job to use. */
public final class MpiEngine {
  private MpiEngine() {}

  /**
   * Runs {@code program} on all ranks of the job. It initialises and finalises MPI, unless that was
   * initialised before. Bad input that all ranks reject is rethrown. Any other failure is printed
   * and aborts the job, since the remaining ranks would wait for this one for ever.
   */
  public static <T> T call(Function<Communicator, T> program) {
    Mpi mpi = Mpi.load(MpiLibrary::candidates);
    if (mpi.hasEnded()) {
      throw new IllegalStateException("MPI was already finalised: a process runs one MPI job");
    }
    boolean isOurs = !mpi.hasStarted();
    if (isOurs) {
      mpi.check(mpi.initThread(null, null, Mpi.THREAD_SERIALIZED, new int[1]));
    }
    long all = mpi.abi.handles().world();
    try (MpiCommunicator world = MpiCommunicator.split(mpi, all, 0);
        MpiCommunicator failures = MpiCommunicator.split(mpi, all, 0)) {
      try {
        return program.apply(world);
      } catch (Throwable failure) {
        if (!(failure instanceof BadInputException && allArrive(failures))) {
          Abort.job(world.rank(), failure, status -> mpi.abort(all, status));
        }
        throw failure;
      }
    } finally {
      if (isOurs) {
        mpi.check(mpi.finalise());
      }
    }
  }

  /** Collective. A private copy of a host's communicator, given its C handle. */
  public static Communicator adopt(long handle) {
    return adopt(Mpi.load(MpiLibrary::candidates), handle);
  }

  /** As {@link #adopt(long)}, for a host that knows the path of its MPI library. */
  public static Communicator adopt(long handle, String library) {
    return adopt(Mpi.load(() -> List.of(library)), handle);
  }

  /** The C handle of a communicator that {@link #call} gave its program. */
  public static long handleOf(Communicator world) {
    return ((MpiCommunicator) world).comm();
  }

  private static Communicator adopt(Mpi mpi, long handle) {
    if (!mpi.hasStarted() || mpi.hasEnded()) {
      throw new BadInputException(
          "%s is not running: a communicator is of use only between MPI_Init and MPI_Finalize",
          mpi.abi.name());
    }
    if (handle == 0 || handle == mpi.abi.handles().noCommunicator()) {
      throw new BadInputException("the communicator is null");
    }
    return MpiCommunicator.split(mpi, handle, 0);
  }

  private static boolean allArrive(MpiCommunicator communicator) {
    Requests barrier = communicator.startBarrier();
    long start = System.nanoTime();
    while (!barrier.areDone()) {
      if (System.nanoTime() - start > Abort.PATIENCE.toNanos()) {
        return false;
      }
      Requests.pause();
    }
    return true;
  }
}
