package org.cochain.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solver;

/** A user's program that starts MPI itself, and solves on each of two groups of its ranks. */
final class MpiHost {
  private MpiHost() {}

  public static void main(String[] arguments) {
    boolean isMpich = Way.valueOf(arguments[0]) == Way.MPICH;
    NativeLibrary.getInstance("c")
        .getFunction("setenv")
        .invokeInt(new Object[] {"UCX_ERROR_SIGNALS", "", 1});
    NativeLibrary mpi = NativeLibrary.getInstance(isMpich ? "libmpich.so.12" : "libmpi.so.40");
    long world =
        isMpich
            ? 0x44000000
            : Pointer.nativeValue(mpi.getGlobalVariableAddress("ompi_mpi_comm_world"));
    assertThatThrownBy(() -> Ranks.ofMpi(world)).hasMessageContaining("is not running");
    call(mpi, "MPI_Init", 0L, 0L);
    int[] rank = new int[1];
    long[] group = new long[1];
    call(mpi, "MPI_Comm_rank", world, rank);
    call(mpi, "MPI_Comm_split", world, rank[0] % 2, 0, group);
    Ranks ranks = Ranks.ofMpi(group[0]);
    assertThatThrownBy(() -> Mesh.builtIn(ranks, "cube:0"))
        .isInstanceOf(IllegalArgumentException.class);
    Solver solver =
        Solver.of(Problem.curl(Mesh.builtIn(ranks, "cube:" + (3 + rank[0] % 2))).assemble());
    assertThat(solver.solve().converged()).isTrue();
    ranks.close();
    assertThatThrownBy(solver::solve).hasMessageContaining("closed");
    Ranks.onMpi(all -> assertThat(all.size()).isEqualTo(3));
    call(mpi, "MPI_Barrier", group[0]);
    call(mpi, "MPI_Finalize");
    System.out.print("solved on " + ranks.size() + "\n");
  }

  private static void call(NativeLibrary mpi, String function, Object... arguments) {
    assertThat(mpi.getFunction(function).invokeInt(arguments)).isZero();
  }
}
