import java.nio.file.Path;
import org.cochain.Mesh;
import org.cochain.Ranks;

/**
 * Refines a mesh on two thread ranks, and prints the cells and the seconds. Arguments: the mesh,
 * the method and the number of steps. The methods are "uniform", "bisection" of every cell, and
 * "graded", which bisects in a shrinking ball and so has to rebalance.
 */
final class Refine {
  /** The marked cells then grow by about half in each step. */
  private static final double SHRINKAGE = 0.91;

  private Refine() {}

  public static void main(String[] arguments) {
    String name = arguments[0];
    String method = arguments[1];
    int steps = Integer.parseInt(arguments[2]);
    Ranks.onThreads(
        2,
        ranks -> {
          Mesh mesh =
              name.contains(":") ? Mesh.builtIn(ranks, name) : Mesh.read(ranks, Path.of(name));
          long start = System.nanoTime();
          if (method.equals("uniform")) {
            mesh = mesh.refine(steps);
          } else {
            for (int step = 0; step < steps; step++) {
              double radius =
                  method.equals("graded") ? Math.pow(SHRINKAGE, step) : Double.MAX_VALUE;
              mesh = mesh.bisect(x -> Math.sqrt(x[0] * x[0] + x[1] * x[1] + x[2] * x[2]) < radius);
            }
          }
          if (ranks.rank() == 0) {
            System.out.println(mesh.cells() + " " + (System.nanoTime() - start) / 1e9);
          }
        });
  }
}
