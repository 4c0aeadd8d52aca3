package org.cochain.suite;

import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;
import org.cochain.internal.comm.Conformance;
import org.cochain.internal.comm.mpi.MpiEngine;

/** The programs that {@link MpiIT} starts under mpirun, chosen by the argument. */
final class MpiProgram {
  private MpiProgram() {}

  public static void main(String[] arguments) {
    switch (arguments[0]) {
      case "conformance" ->
          MpiEngine.call(
              world -> {
                Conformance.check(world);
                System.out.println("conforms");
                return true;
              });
      case "crash" ->
          MpiEngine.call(
              world -> {
                if (world.rank() == 1) {
                  throw new IllegalStateException("broken on purpose");
                }
                return world.sum(1);
              });
      default ->
          Ranks.onMpi(
              ranks -> {
                Mesh mesh = adaptedMesh(ranks);
                Solution solution = Solver.of(Problem.curl(mesh).assemble()).solve();
                System.out.println(
                    solution.reason() + " on " + ranks.size() + " with " + mesh.cells());
              });
    }
  }

  static Mesh adaptedMesh(Ranks ranks) {
    Mesh mesh = Mesh.builtIn(ranks, "cube:2").refine(1);
    for (int round = 0; round < 5; round++) {
      mesh = mesh.bisect(x -> x[0] + x[1] + x[2] < 0.8);
    }
    return mesh.coarsen(x -> x[0] < 0.2);
  }
}
