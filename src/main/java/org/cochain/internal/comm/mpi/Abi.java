package org.cochain.internal.comm.mpi;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import org.cochain.internal.comm.Reduction;

/**
 * What differs between the two binary interfaces of MPI. A handle is passed as a 64-bit word in
 * both, which suits a C {@code int} too on the little-endian 64-bit platforms.
 *
 * @param sourceField the place of the source among the ints of an {@code MPI_Status}
 * @param yields whether a blocking call gives way to a rank that shares its core
 */
record Abi(
    String name,
    int handleBytes,
    int anySource,
    int sourceField,
    Pointer inPlace,
    Pointer ignoredStatuses,
    boolean yields,
    Handles handles) {
  /** The predefined objects. */
  record Handles(
      long world,
      long noCommunicator,
      long errorsReturn,
      long int64,
      long float64,
      long sum,
      long min,
      long max) {}

  /** The constants of MPICH's mpi.h, which Intel MPI, MVAPICH and Cray MPICH share. */
  static Abi mpich() {
    return new Abi(
        "MPICH",
        Integer.BYTES,
        -2,
        2,
        Pointer.createConstant(-1L),
        Pointer.createConstant(1L),
        false,
        new Handles(
            0x44000000,
            0x04000000,
            0x54000001,
            0x4c00083a,
            0x4c00080b,
            0x58000003,
            0x58000002,
            0x58000001));
  }

  static Abi openMpi() {
    return new Abi(
        "Open MPI",
        Long.BYTES,
        -1,
        0,
        Pointer.createConstant(1L),
        Pointer.createConstant(0L),
        true,
        new Handles(
            addressOf("comm_world"),
            addressOf("comm_null"),
            addressOf("errors_return"),
            addressOf("int64_t"),
            addressOf("double"),
            addressOf("op_sum"),
            addressOf("op_min"),
            addressOf("op_max")));
  }

  /**
   * The linker may copy Open MPI's predefined objects into a C program, so the whole process is
   * searched for them.
   */
  private static long addressOf(String name) {
    return Pointer.nativeValue(
        NativeLibrary.getProcess().getGlobalVariableAddress("ompi_mpi_" + name));
  }

  long operation(Reduction reduction) {
    return switch (reduction) {
      case SUM -> handles.sum;
      case MIN -> handles.min;
      case MAX -> handles.max;
    };
  }
}
