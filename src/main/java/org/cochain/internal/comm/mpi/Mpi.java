package org.cochain.internal.comm.mpi;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** MPI's C interface, mapped directly with JNA. Handles are longs; see {@link Abi}. */
final class Mpi {
  static final int THREAD_SERIALIZED = 2;

  /** An {@code MPI_Status} fits in this many ints. */
  static final int STATUS_INTS = 8;

  private static final int LONGEST_ERROR = 1024;
  private static @Nullable Mpi loaded;

  final Abi abi;

  private Mpi(NativeLibrary library) {
    abi = MpiLibrary.abiOf(library);
    Native.register(Mpi.class, library);
  }

  /** A process has one MPI library, so only the first call looks at the candidates. */
  static synchronized Mpi load(Supplier<List<String>> candidates) {
    if (loaded == null) {
      loaded = new Mpi(MpiLibrary.open(candidates.get()));
    }
    return loaded;
  }

  void check(int status) {
    if (status != 0) {
      byte[] text = new byte[LONGEST_ERROR];
      errorString(status, text, new int[1]);
      throw new IllegalStateException(abi.name() + " failed: " + Native.toString(text));
    }
  }

  boolean hasStarted() {
    int[] flag = new int[1];
    check(initialized(flag));
    return flag[0] != 0;
  }

  boolean hasEnded() {
    int[] flag = new int[1];
    check(finalised(flag));
    return flag[0] != 0;
  }

  private native int initialized(int[] flag);

  private native int finalised(int[] flag);

  private native void errorString(int status, byte[] text, int[] length);

  native int initThread(
      @Nullable Pointer argc, @Nullable Pointer argv, int required, int[] provided);

  /** {@code MPI_Finalize}, respelled because Java reserves the name. */
  native int finalise();

  native void abort(long comm, int status);

  native int commRank(long comm, int[] rank);

  native int commSize(long comm, int[] size);

  native int commSplit(long comm, int colour, int key, long[] result);

  native int commSetErrhandler(long comm, long handler);

  native int commFree(long[] comm);

  native int iallreduce(
      Pointer in, Pointer out, int count, long type, long op, long comm, Pointer request);

  native int iexscan(
      Pointer in, Pointer out, int count, long type, long op, long comm, Pointer request);

  // MPI sets this signature.
  @SuppressWarnings("checkstyle:ParameterNumber")
  native int iallgather(
      Pointer in,
      int count,
      long type,
      Pointer out,
      int outCount,
      long outType,
      long comm,
      Pointer request);

  native int ibcast(Pointer words, int count, long type, int root, long comm, Pointer request);

  native int ibarrier(long comm, Pointer request);

  native int isend(
      Pointer buffer, int count, long type, int to, int tag, long comm, Pointer request);

  native int issend(
      Pointer buffer, int count, long type, int to, int tag, long comm, Pointer request);

  native int irecv(
      Pointer buffer, int count, long type, int from, int tag, long comm, Pointer request);

  native int iprobe(int from, int tag, long comm, int[] flag, int[] status);

  native int getCount(int[] status, long type, int[] count);

  native int testall(int count, Pointer requests, int[] flag, Pointer statuses);

  native int waitall(int count, Pointer requests, Pointer statuses);
}
