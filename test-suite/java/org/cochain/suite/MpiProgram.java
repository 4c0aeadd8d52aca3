package org.cochain.suite;

import org.cochain.Mesh;
import org.cochain.Problem;
import org.cochain.Ranks;
import org.cochain.Solution;
import org.cochain.Solver;

/** A user's program that leaves MPI to the library. */
final class MpiProgram {
  private MpiProgram() {}

  public static void main(String[] arguments) {
    Ranks.onMpi(
        ranks -> {
          Mesh mesh = adaptedMesh(ranks);
          Solution solution = Solver.of(Problem.curl(mesh).assemble()).solve();
          System.out.println(solution.reason() + " on " + ranks.size() + " with " + mesh.cells());
        });
  }

  static Mesh adaptedMesh(Ranks ranks) {
    Mesh mesh = Mesh.builtIn(ranks, "cube:2").refine(1);
    for (int round = 0; round < 5; round++) {
      mesh = mesh.bisect(x -> x[0] + x[1] + x[2] < 0.8);
    }
    return mesh.coarsen(x -> x[0] < 0.2);
  }
}
