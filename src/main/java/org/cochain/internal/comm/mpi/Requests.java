package org.cochain.internal.comm.mpi;

import com.sun.jna.Memory;
import com.sun.jna.Pointer;
import java.util.Arrays;

/** A fixed number of {@code MPI_Request} slots, all of which are filled before they are awaited. */
final class Requests {
  private final Mpi mpi;
  private final Memory memory;
  private final Pointer[] slots;
  private final int[] flag = new int[1];

  Requests(Mpi mpi, int count) {
    this.mpi = mpi;
    memory = words(count);
    slots = new Pointer[count];
    Arrays.setAll(slots, i -> memory.share((long) i * mpi.abi.handleBytes()));
  }

  /** Native memory for 64-bit words. One is spare, since JNA refuses a size of zero. */
  static Memory words(int count) {
    return new Memory((count + 1L) * Long.BYTES);
  }

  /** Between two polls, lets the JIT compiler or a rank that shares this core run. */
  @SuppressWarnings("ThreadPriorityCheck")
  static void pause() {
    Thread.yield();
  }

  Pointer slot(int index) {
    return slots[index];
  }

  boolean areDone() {
    mpi.check(mpi.testall(slots.length, memory, flag, mpi.abi.ignoredStatuses()));
    return flag[0] != 0;
  }

  void await() {
    if (mpi.abi.yields()) {
      mpi.check(mpi.waitall(slots.length, memory, mpi.abi.ignoredStatuses()));
    } else {
      while (!areDone()) {
        pause();
      }
    }
  }
}
