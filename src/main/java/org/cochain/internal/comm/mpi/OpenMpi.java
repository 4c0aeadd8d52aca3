package org.cochain.internal.comm.mpi;

import com.sun.jna.Function;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.Locale;
import java.util.Map;
import org.cochain.internal.comm.BadInputException;
import org.cochain.internal.comm.Reduction;
import org.jspecify.annotations.Nullable;

/**
 * Open MPI's C interface, mapped directly with JNA. Its handles are pointers, and the predefined
 * ones are the addresses of exported symbols. MPI's default handler ends the job on any error, so
 * the functions' status codes are not mapped.
 */
final class OpenMpi {
  static final int ANY_SOURCE = -1;
  static final int THREAD_SERIALIZED = 2;
  static final Pointer IN_PLACE = Pointer.createConstant(1L);

  /** An {@code MPI_Status} fits in this many ints, the first of which is the source. */
  static final int STATUS_INTS = 8;

  private static final String LIBRARY_VARIABLE = "COCHAIN_MPI_LIBRARY";
  private static @Nullable OpenMpi loaded;

  final Pointer world;
  final Pointer int64;
  final Pointer float64;
  private final Pointer sum;
  private final Pointer min;
  private final Pointer max;

  private OpenMpi(NativeLibrary library) {
    world = library.getGlobalVariableAddress("ompi_mpi_comm_world");
    int64 = library.getGlobalVariableAddress("ompi_mpi_int64_t");
    float64 = library.getGlobalVariableAddress("ompi_mpi_double");
    sum = library.getGlobalVariableAddress("ompi_mpi_op_sum");
    min = library.getGlobalVariableAddress("ompi_mpi_op_min");
    max = library.getGlobalVariableAddress("ompi_mpi_op_max");
    Native.register(OpenMpi.class, library);
  }

  /** Loads the library, which a process does once. */
  static synchronized OpenMpi load() {
    if (loaded == null) {
      String name =
          System.getenv()
              .getOrDefault(LIBRARY_VARIABLE, Platform.isLinux() ? "libmpi.so.40" : "mpi");
      try {
        leaveSignalsToTheJvm();
        FunctionMapper cNames = (library, method) -> cName(method.getName());
        loaded =
            new OpenMpi(
                NativeLibrary.getInstance(name, Map.of(Library.OPTION_FUNCTION_MAPPER, cNames)));
      } catch (UnsatisfiedLinkError e) {
        throw new BadInputException(
            "cannot load Open MPI from %s: install it (Debian: openmpi-bin libopenmpi-dev), or set"
                + " %s to the path of its libmpi",
            name, LIBRARY_VARIABLE);
      }
    }
    return loaded;
  }

  /** The JVM raises SIGSEGV in normal running; these network libraries would call it a crash. */
  private static void leaveSignalsToTheJvm() {
    Function setenv = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("setenv");
    Map.of("UCX_ERROR_SIGNALS", "", "IPATH_NO_BACKTRACE", "1", "HFI_NO_BACKTRACE", "1")
        .forEach((name, value) -> setenv.invokeInt(new Object[] {name, value, 0}));
  }

  /** Turns {@code commRank} into {@code MPI_Comm_rank}. */
  private static String cName(String method) {
    String snake =
        method
            .replace("finalise", "finalize")
            .replaceAll("([A-Z])", "_$1")
            .toLowerCase(Locale.ROOT);
    return "MPI_" + Character.toUpperCase(snake.charAt(0)) + snake.substring(1);
  }

  Pointer operation(Reduction reduction) {
    return switch (reduction) {
      case SUM -> sum;
      case MIN -> min;
      case MAX -> max;
    };
  }

  native void initialized(int[] flag);

  native void initThread(
      @Nullable Pointer argc, @Nullable Pointer argv, int required, int[] provided);

  /** {@code MPI_Finalize}, respelled because Java reserves the name. */
  native void finalise();

  native void abort(Pointer comm, int status);

  native void commRank(Pointer comm, int[] rank);

  native void commSize(Pointer comm, int[] size);

  native void commSplit(Pointer comm, int colour, int key, long[] result);

  native void commFree(long[] comm);

  native void allreduce(
      Pointer in, double[] out, int count, Pointer type, Pointer op, Pointer comm);

  native void allreduce(Pointer in, long[] out, int count, Pointer type, Pointer op, Pointer comm);

  native void allgather(
      long[] in, int count, Pointer type, long[] out, int outCount, Pointer outType, Pointer comm);

  native void bcast(long[] words, int count, Pointer type, int root, Pointer comm);

  native void ibarrier(Pointer comm, Pointer request);

  native void isend(
      Pointer buffer, int count, Pointer type, int to, int tag, Pointer comm, Pointer request);

  native void issend(
      Pointer buffer, int count, Pointer type, int to, int tag, Pointer comm, Pointer request);

  native void irecv(
      Pointer buffer, int count, Pointer type, int from, int tag, Pointer comm, Pointer request);

  native void recv(
      long[] words, int count, Pointer type, int from, int tag, Pointer comm, int[] status);

  native void iprobe(int from, int tag, Pointer comm, int[] flag, int[] status);

  native void getCount(int[] status, Pointer type, int[] count);

  native void testall(int count, Pointer requests, int[] flag, @Nullable Pointer statuses);

  native void waitall(int count, Pointer requests, @Nullable Pointer statuses);
}
