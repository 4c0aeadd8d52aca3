package org.cochain.suite;

import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;

/** A user's program under MPJ's own starter, which solves on each of two groups of its ranks. */
public final class MpjHost {
  private MpjHost() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Class<?> mpi = Class.forName("mpi.MPI");
    mpi.getMethod("Init", String[].class).invoke(null, (Object) arguments);
    Object world = mpi.getField("COMM_WORLD").get(null);
    int rank = (Integer) world.getClass().getMethod("Rank").invoke(world);
    Object group =
        world.getClass().getMethod("Split", int.class, int.class).invoke(world, rank % 2, rank);
    try (Ranks ranks = Ranks.ofMpj(group)) {
      Solution u =
          Solver.of(Problem.curl(Mesh.builtIn(ranks, "cube:" + (3 + rank % 2))).assemble()).solve();
      System.out.println(u.reason() + " on " + ranks.size());
    }
    mpi.getMethod("Finalize").invoke(null);
  }
}
